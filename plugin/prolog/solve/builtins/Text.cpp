#include "prolog/solve/builtins/Text.h"

#include "prolog/read/Reader.h"
#include "prolog/read/Text.h"
#include "prolog/solve/builtins/WriteTerm.h"

#include <algorithm>

namespace chrconf::prolog {

std::string textOf(Interpreter &P, const Term &T) {
  constexpr Int Surrogates = 0xD800;
  const Term &Top = P.walk(T);
  if (Top.isVariable())
    P.raiseExpected("text", Top);
  if (!isCons(Top) && Top.arity() > 0)
    P.raise();
  if (!isCons(Top) && !isNil(Top))
    return writeTerm(P, Top);
  const Terms Items = P.listOf(Top);
  std::string Text;
  for (const Term &Item : Items) {
    if (isInteger(Item) && isInteger(Items[0]) && Item.intValue() > 0 &&
        Item.intValue() < Surrogates)
      appendUtf8(Text, static_cast<char32_t>(Item.intValue()));
    else if (isAtom(Item) && isAtom(Items[0]) && fromUtf8(Item.name().str()).size() == 1)
      Text += Item.name().str();
    else if (isInteger(Item))
      P.giveUp();
    else
      P.raise();
  }
  return Text;
}

Term textAs(Interpreter &P, TextForm Form, const std::string &Text) {
  if (Form == TextForm::Atom)
    return P.atom(Text);
  P.spend(machine::cost::NewTerm + Text.size());
  if (Form == TextForm::String)
    return Term::string(Text);
  Terms Items;
  for (const char32_t C : fromUtf8(Text))
    Items.push_back(Form == TextForm::Codes ? Term::integer(C) : P.atom(toUtf8({&C, 1})));
  return P.list(Items);
}

/// The text of an atomic term. Predicates differ in what they make of a list, or of `[]`.
static std::string atomicText(Interpreter &P, const Term &T) {
  if (isCons(P.walk(T)) || isNil(P.walk(T)))
    P.giveUp();
  return textOf(P, T);
}

static bool isGiven(Interpreter &P, const Term &T) { return !P.walk(T).isVariable(); }

/// Unifies \p Result with \p Text in \p Form. SWI-Prolog compares a result of some other form as
/// text in some predicates, and not in others.
static bool giveText(Interpreter &P, const Term &Result, TextForm Form, const std::string &Text) {
  const Term Given = P.resolve(Result);
  const auto IsOfForm = [Form](const Term &Part) {
    if (Part.isVariable() || isCons(Part) || isNil(Part))
      return Part.isVariable() || Form == TextForm::Codes || Form == TextForm::Chars;
    return Form == TextForm::Codes ? isInteger(Part)
                                   : (Form == TextForm::String ? isString(Part) : isAtom(Part));
  };
  if (anySubterm(Given, [&](const Term &Part) { return !IsOfForm(Part); }) ||
      ((Form == TextForm::Codes || Form == TextForm::Chars) && !Given.isVariable() &&
       !isCons(Given) && !isNil(Given)))
    P.giveUp();
  return P.unify(Given, textAs(P, Form, Text));
}

/// The number that \p Text spells, or null.
static Term numberIn(Interpreter &P, const std::string &Text) {
  const size_t Start = Text.starts_with('-') ? 1 : 0;
  if (Text.find_first_of("0123456789") == std::string::npos ||
      (std::isalpha(static_cast<unsigned char>(Text[0])) != 0))
    return {};
  if (!isDigit(Text[Start]) || Text.find_first_not_of("0123456789.", Start) != std::string::npos ||
      Text.back() == '.')
    P.giveUp();
  P.spend(100 + Text.size());
  static const SyntaxSettings Standard;
  const std::u32string Source = fromUtf8(Text + " .");
  const std::optional<Sentence> Read = Reader(Source, Standard).next();
  if (!Read || !Read->Value || !isNumber(Read->Value))
    P.giveUp();
  return Read->Value;
}

/// Converts an atomic first argument into a second of form \p Second, or back to \p First.
template <TextForm First, TextForm Second>
static bool convertText(Interpreter &P, Arguments A) {
  if (isGiven(P, A[0]))
    return giveText(P, A[1], Second, atomicText(P, A[0]));
  return giveText(P, A[0], First,
                  Second == TextForm::String ? atomicText(P, A[1]) : textOf(P, A[1]));
}

template <TextForm Second>
static bool convertNumber(Interpreter &P, Arguments A) {
  if (P.bindings().firstVariableIn(A[1]) != nullptr) {
    if (!isNumber(P.walk(A[0])))
      P.raiseExpected("number", A[0]);
    return giveText(P, A[1], Second, textOf(P, A[0]));
  }
  const Term Number = numberIn(P, textOf(P, A[1]));
  if (!Number && Second != TextForm::String)
    P.raise();
  return Number && P.unify(A[0], Number);
}

static bool atomNumber(Interpreter &P, Arguments A) {
  const Term &Text = P.walk(A[0]);
  if (Text.isVariable() && isNumber(P.walk(A[1])))
    return giveText(P, Text, TextForm::Atom, textOf(P, A[1]));
  if (!isAtom(Text) && !isString(Text))
    P.raise();
  const Term Number = numberIn(P, atomicText(P, Text));
  return Number && P.unify(A[1], Number);
}

static bool nameCodes(Interpreter &P, Arguments A) {
  if (isGiven(P, A[0]))
    return giveText(P, A[1], TextForm::Codes, atomicText(P, A[0]));
  const std::string Text = textOf(P, A[1]);
  const Term Number = numberIn(P, Text);
  return P.unify(A[0], Number ? Number : P.atom(Text));
}

static bool textLength(Interpreter &P, Arguments A) {
  const std::string Text = atomicText(P, A[0]);
  if (isGiven(P, A[1]) && P.integerOf(A[1]) < 0)
    P.giveUp();
  return P.unify(A[1], Term::integer(fromUtf8(Text).size()));
}

template <TextForm Form, bool ToUpper>
static bool changeCase(Interpreter &P, Arguments A) {
  std::string Text = atomicText(P, A[0]);
  for (char &C : Text) {
    if (static_cast<unsigned char>(C) >= 0x80)
      P.giveUp();
    if (ToUpper ? C >= 'a' && C <= 'z' : C >= 'A' && C <= 'Z')
      C = static_cast<char>(ToUpper ? C - 'a' + 'A' : C - 'A' + 'a');
  }
  return giveText(P, A[1], Form, Text);
}

template <TextForm Form>
static bool concatenate(Interpreter &P, Arguments A) {
  if (isGiven(P, A[0]) && isGiven(P, A[1])) {
    const std::string Front = atomicText(P, A[0]);
    const std::string Whole = Front + atomicText(P, A[1]);
    return isGiven(P, A[2]) ? Whole == atomicText(P, A[2]) : giveText(P, A[2], Form, Whole);
  }
  const std::u32string Whole = fromUtf8(atomicText(P, A[2]));
  const auto Wanted = [&](const Term &Part) {
    return isGiven(P, Part) ? textAs(P, Form, atomicText(P, Part)) : Part;
  };
  Terms Splits;
  for (size_t Cut = 0; Cut <= Whole.size(); ++Cut)
    Splits.push_back(P.build("-", {textAs(P, Form, toUtf8(Whole.substr(0, Cut))),
                                   textAs(P, Form, toUtf8(Whole.substr(Cut)))}));
  return P.thenOneOf(P.build("-", {Wanted(A[0]), Wanted(A[1])}), Splits);
}

template <TextForm Form>
static bool subText(Interpreter &P, Arguments A) {
  const std::u32string Whole = fromUtf8(atomicText(P, A[0]));
  const bool HasPart = isGiven(P, A[4]);
  const std::u32string Part = HasPart ? fromUtf8(atomicText(P, A[4])) : U"";
  std::array<std::optional<Int>, 3> Known;
  for (size_t I = 0; I < Known.size(); ++I) {
    if (isGiven(P, A[I + 1]))
      Known[I] = P.integerOf(A[I + 1]);
    if (Known[I].value_or(0) < 0)
      P.giveUp();
  }
  Terms Solutions;
  for (size_t Before = 0; Before <= Whole.size(); ++Before) {
    for (size_t Length = 0; Known[0].value_or(Before) == Before && Before + Length <= Whole.size();
         ++Length) {
      P.spend(1);
      const size_t After = Whole.size() - Before - Length;
      if (Known[1].value_or(Length) != Length || Known[2].value_or(After) != After ||
          (HasPart && Whole.compare(Before, Length, Part) != 0))
        continue;
      Solutions.push_back(
          P.build("at", {Term::integer(Before), Term::integer(Length), Term::integer(After),
                         HasPart ? A[4] : textAs(P, Form, toUtf8(Whole.substr(Before, Length)))}));
    }
  }
  return P.thenOneOf(P.build("at", Terms(A.begin() + 1, A.end())), Solutions);
}

/// `atomic_list_concat/3`, which splits if the list is not all known.
static bool joinOrSplit(Interpreter &P, Arguments A) {
  const std::string Separator = atomicText(P, A[1]);
  if (P.bindings().firstVariableIn(A[0]) == nullptr) {
    const Terms Items = P.listOf(A[0]);
    std::string Text;
    for (const Term &Item : Items) {
      P.spend(Separator.size());
      Text += (&Item == Items.data() ? "" : Separator) + atomicText(P, Item);
    }
    return giveText(P, A[2], TextForm::Atom, Text);
  }
  if (Separator.empty())
    P.raise();
  Terms Parts;
  P.skipList(A[0], Parts);
  if (!std::all_of(Parts.begin(), Parts.end(),
                   [](const Term &Part) { return Part.isVariable() || isAtom(Part); }))
    P.giveUp();
  Parts.clear();
  const std::string Text = atomicText(P, A[2]);
  for (size_t Start = 0; Start <= Text.size();) {
    const size_t End = std::min(Text.find(Separator, Start), Text.size());
    Parts.push_back(P.atom(Text.substr(Start, End - Start)));
    Start = End + Separator.size();
  }
  return P.unify(A[0], P.list(Parts));
}

static bool splitString(Interpreter &P, Arguments A) {
  const std::u32string Text = fromUtf8(textOf(P, A[0]));
  const std::u32string Separators = fromUtf8(textOf(P, A[1]));
  const std::u32string Padding = fromUtf8(textOf(P, A[2]));
  // Where a separator is also padding, it is stripped from beyond a part's own ends.
  if (Separators.find_first_of(Padding) != std::u32string::npos)
    P.giveUp();
  P.spend(Text.size() * (1 + Separators.size() + Padding.size()) / 8);
  Terms Parts;
  for (size_t Start = 0; Start <= Text.size();) {
    const size_t End = std::min(Text.find_first_of(Separators, Start), Text.size());
    std::u32string Part = Text.substr(Start, End - Start);
    Part.erase(Part.find_last_not_of(Padding) + 1);
    Part.erase(0, Part.find_first_not_of(Padding));
    Parts.push_back(textAs(P, TextForm::String, toUtf8(Part)));
    Start = End + 1;
  }
  return P.unify(A[3], P.list(Parts));
}

template <TextForm Form>
static bool termText(Interpreter &P, Arguments A) {
  if (P.bindings().firstVariableIn(A[0]) != nullptr || isGiven(P, A[1]))
    P.giveUp();
  return giveText(P, A[1], Form, writeTerm(P, A[0], Quoting::Quoted));
}

void addText(Procedures &Table) {
  Table.add("atom_codes", 2, convertText<TextForm::Atom, TextForm::Codes>);
  Table.add("atom_chars", 2, convertText<TextForm::Atom, TextForm::Chars>);
  Table.add("atom_string", 2, convertText<TextForm::Atom, TextForm::String>);
  Table.add("string_codes", 2, convertText<TextForm::String, TextForm::Codes>);
  Table.add("string_chars", 2, convertText<TextForm::String, TextForm::Chars>);
  Table.add("number_codes", 2, convertNumber<TextForm::Codes>);
  Table.add("number_chars", 2, convertNumber<TextForm::Chars>);
  Table.add("number_string", 2, convertNumber<TextForm::String>);
  Table.add("atom_number", 2, atomNumber);
  Table.add("name", 2, nameCodes);
  Table.add("atom_length", 2, textLength);
  Table.add("string_length", 2, textLength);
  Table.add("upcase_atom", 2, changeCase<TextForm::Atom, true>);
  Table.add("downcase_atom", 2, changeCase<TextForm::Atom, false>);
  Table.add("string_upper", 2, changeCase<TextForm::String, true>);
  Table.add("string_lower", 2, changeCase<TextForm::String, false>);
  Table.add("atom_concat", 3, concatenate<TextForm::Atom>);
  Table.add("string_concat", 3, concatenate<TextForm::String>);
  Table.add("sub_atom", 5, subText<TextForm::Atom>);
  Table.add("sub_string", 5, subText<TextForm::String>);
  Table.add("atomic_list_concat", 3, joinOrSplit);
  Table.add("atomic_list_concat", 2, [](Interpreter &P, Arguments A) {
    return joinOrSplit(P, {A[0], make(""), A[1]});
  });
  Table.add("split_string", 4, splitString);
  Table.add("term_to_atom", 2, termText<TextForm::Atom>);
  Table.add("term_string", 2, termText<TextForm::String>);
}

} // namespace chrconf::prolog
