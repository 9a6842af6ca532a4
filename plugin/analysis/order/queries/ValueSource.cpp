#include "analysis/order/queries/ValueSource.h"

#include "analysis/order/TypeValues.h"
#include "theory/Conditions.h"

namespace chrconf {

/// \p Value as a value of \p Ty, or null.
static Term converted(const Term &Value, const Type &Ty) {
  if (!Ty.isScalar())
    return Value;
  if (!Value.isLiteral())
    return {};
  const bool IsWhole = Value.type().is(TypeKind::Integer);
  if (Ty.is(TypeKind::Integer) && Ty.Spelling.empty())
    return IsWhole && Ty.fits(Value.intValue()) ? Term::integer(Value.intValue(), Ty) : Term();
  if (Ty.is(TypeKind::Float) && isNumberLiteral(Value)) {
    const double Real = IsWhole ? static_cast<double>(Value.intValue()) : Value.floatValue();
    return Term::floating(Ty.Bits == 32 ? static_cast<float>(Real) : Real, Ty);
  }
  return Value.type() == Ty || (Ty.is(TypeKind::Number) && isNumberLiteral(Value)) ? Value : Term();
}

static Terms convertedAll(const Terms &Values, const Type &Ty) {
  Terms Suitable;
  for (const Term &Value : Values)
    if (Term Same = Value.arity() == 0 ? converted(Value, Ty) : Term())
      Suitable.push_back(std::move(Same));
  return Suitable;
}

/// Where counting starts: at 1, or at the least base case, below which a countdown would not stop.
static Int firstNumber(const Sort &Known) {
  constexpr Int MaxBaseCase = 3;
  std::optional<Int> Least;
  for (const Terms *Values : {&Known.Matched, &Known.Thresholds})
    for (const Term &Value : *Values)
      if (Value.isLiteral() && Value.type().is(TypeKind::Integer))
        Least = std::min(Least.value_or(Value.intValue()), Value.intValue());
  return Known.Numeric && Least && *Least > 1 && *Least <= MaxBaseCase ? *Least : 1;
}

/// "door1" and "door2" for a sort that a rule calls `Door`, and otherwise "a" and "b".
static std::string nameFor(const Sort &Known, size_t Number) {
  constexpr size_t ShortestWord = 3;
  std::string Word = Known.Label.str();
  if (Word.size() < ShortestWord)
    return {static_cast<char>('a' + Number % 26)};
  for (char &Letter : Word)
    Letter = static_cast<char>(std::tolower(Letter));
  return Word + std::to_string(Number + 1);
}

Terms plainValues(const Vocabulary &Words, SortId Id, const Type &Given, size_t Count) {
  const Sort &Known = Words.SortOf[Id];
  const Dialect &Language = Words.Source.dialect();
  const Type Ty = Given.isScalar() ? Given : Known.Ty;
  if (Ty.is(TypeKind::Bool))
    return {Term::boolean(true), Term::boolean(false)};
  if (!Ty.Spelling.empty())
    return valuesOfType(Words.Source, Ty);
  const bool Counts = Known.Numeric && !Ty.is(TypeKind::String);
  Terms Values = convertedAll(Known.Matched, Ty);
  // Two constants that the rules look for suggest an enumeration.
  if (!Counts && Values.size() >= 2)
    return Values;

  const auto AllNumbers = [](const Terms &All) {
    return !All.empty() && std::all_of(All.begin(), All.end(), isNumberLiteral);
  };
  const bool HasNumbers = Counts || Ty.isScalar() || !Language.HasOpenSignature ||
                          AllNumbers(Known.Authored) || AllNumbers(Known.Matched);
  Values.clear();
  for (size_t I = 0; I < Count; ++I) {
    const std::string Letter = nameFor(Known, I);
    const Term Number = Term::integer(firstNumber(Known) + static_cast<Int>(I),
                                      Type::integer(Language.TermIntegerBits));
    if (Ty.is(TypeKind::String))
      Values.push_back(Term::string(Letter));
    else if (Term Next = HasNumbers ? converted(Number, Ty) : Term::compound(Letter))
      Values.push_back(std::move(Next));
  }
  return Values;
}

ValueSource::ValueSource(const Vocabulary &Words, Random &Rng, const Terms &Query)
    : Words(Words), Rng(Rng), PoolSize(3 + Rng.below(3)) {
  for (const Term &V : variablesOf(Query))
    NextVariable = std::max(NextVariable, V.id() + 1);
  for (const Term &Atom : Query)
    for (size_t I = 0; I < Atom.arity(); ++I)
      if (Words.ModeOf.of(Atom, I) != ArgumentMode::Result)
        remember(Words.SortOf.ofArgument(Atom, I), Atom.arg(I));
}

void ValueSource::remember(SortId Id, const Term &Value) {
  if (!isNegative(Value))
    Drawn.emplace_back(Id, Value);
  for (size_t I = 0; I < Value.arity(); ++I)
    if (listCell() != Value || I == 0 || Value.arg(I).arity() != 0)
      remember(Words.SortOf.within(Id, Value, I), Value.arg(I));
}

Term ValueSource::again(SortId Id, const Type &Ty, bool WantsVariable, bool Ground) {
  Terms Suitable;
  for (const auto &[Where, Value] : Drawn) {
    if (Where != Id || Value.isVariable() != WantsVariable || (Ground && Value.hasVariables()))
      continue;
    if (WantsVariable ? Value.type() == Ty : Value.arity() != 0 ? !Ty.isScalar() : false)
      Suitable.push_back(Value);
    else if (const Term Same = WantsVariable ? Term() : converted(Value, Ty))
      Suitable.push_back(Same);
  }
  return Suitable.empty() ? Term() : Rng.among(Suitable);
}

Term ValueSource::variable(SortId Id, const Type &Ty, bool Shared) {
  if (!Shared)
    return Term::variable(NextVariable++, "R", Ty);
  if (Term Old = Rng.oneIn(2) ? again(Id, Ty, true, false) : Term())
    return Old;
  return Drawn.emplace_back(Id, Term::variable(NextVariable++, "X", Ty)).second;
}

Term ValueSource::draw(SortId Id, const Type &Ty, ArgumentMode Mode, bool Ground) {
  if (Mode == ArgumentMode::Value || Ground)
    return value(Id, Ty, Ground, 0);
  if (Mode == ArgumentMode::Result)
    return variable(Id, Ty, false);
  // A solver's unknown gets a value only if the rules or the author have some use for one.
  const Sort &Known = Words.SortOf[Id];
  const bool HasValues = Known.Numeric || !Known.Matched.empty() || !Known.Authored.empty() ||
                         !Known.Constructors.empty() || Known.TestedUnbound;
  return HasValues && Rng.oneIn(3) ? value(Id, Ty, false, 0) : variable(Id, Ty, true);
}

Term ValueSource::argument(const Constraint &Declared, size_t Index) {
  const Symbol S(Declared.Symbol, Declared.Parameters.size());
  const auto &[Ty, Ground] = Declared.Parameters[Index];
  const ArgumentMode Mode = Words.ModeOf.of(S, Index);
  if (Words.ModeOf.isAlwaysVariable(S, Index))
    return variable(Words.SortOf.ofArgument(S, Index), Ty, true);
  const bool Narrows = Mode == ArgumentMode::Value && !Ty.isScalar() && Words.needsNumber(S, Index);
  return draw(Words.SortOf.ofArgument(S, Index), Narrows ? Type::number() : Ty, Mode, Ground);
}

Term ValueSource::atom(const Constraint &Declared) {
  Terms Args;
  for (size_t I = 0; I < Declared.Parameters.size(); ++I) {
    Term Arg = argument(Declared, I);
    if (Arg && contains(Args, Arg))
      Arg = argument(Declared, I);
    if (!Arg)
      return {};
    Args.push_back(std::move(Arg));
  }
  return Term::compound(Declared.Symbol, std::move(Args));
}

Term ValueSource::value(SortId Id, const Type &Ty, bool Ground, unsigned Depth) {
  const Sort &Known = Words.SortOf[Id];
  const bool HoldsVariables = Known.AuthoredVariables != 0 || Known.TestedUnbound;
  // Within a term, as in a polynomial, the author's use is the only sign of a variable.
  if (!Ground && HoldsVariables &&
      (!Known.Numeric || (Known.Authored.empty() && Known.AuthoredVariables > 1)) && Depth != 0 &&
      Known.find(listCell()) == nullptr &&
      Rng.below(4) < (Known.Authored.empty() && Known.AuthoredVariables != 0 ? 4U : 1U))
    return variable(Id, Ty, true);
  if (Term Old = Rng.oneIn(4) ? again(Id, Ty, false, Ground) : Term(); Old && Old.size() < 8)
    return Old;
  Term New = newValue(Id, Ty, Ground, Depth);
  if (New)
    Drawn.emplace_back(Id, New);
  return New;
}

Term ValueSource::newValue(SortId Id, const Type &Ty, bool Ground, unsigned Depth) {
  constexpr unsigned MaxDepth = 4;
  const Sort &Known = Words.SortOf[Id];
  if (!Known.Authored.empty() && Rng.oneIn(3)) {
    const Term &Value = Rng.among(Known.Authored);
    if (Term Same = Value.arity() != 0 && !Ty.isScalar() ? Value : converted(Value, Ty))
      return Same;
  }
  if (Ty.isScalar() || Known.Constructors.empty() || Depth > MaxDepth)
    return leaf(Id, Ty);

  const Sort::Constructor &Form = Rng.among(Known.Constructors);
  // An expression that a body builds is no reason to write one in place of a number.
  if (Known.Numeric && !Form.IsMatched)
    return leaf(Id, Ty);
  if (Form.Functor == listCell() &&
      (Depth == 0 || Words.SortOf.canonical(Form.FirstArgument) != Id))
    return list(Id, Ground, Depth);
  bool IsRecursive = false;
  for (size_t I = 0; I < Form.Functor.Arity; ++I)
    IsRecursive |= Words.SortOf.canonical(Form.FirstArgument + I) == Id;
  const bool HasLeaves = IsRecursive || Known.Numeric || !Known.Matched.empty();
  const size_t Odds = Known.Numeric ? 8 : IsRecursive ? 2 + 2 * Depth * Depth : 0;
  const bool Stops = Odds != 0 ? !Rng.oneIn(Odds)
                               : Rng.below(Known.Matched.size() + Known.Constructors.size()) <
                                     Known.Matched.size();
  return HasLeaves && Stops ? leaf(Id, Ty) : construct(Form, Ground, Depth);
}

Term ValueSource::leaf(SortId Id, const Type &Ty) {
  const Sort &Known = Words.SortOf[Id];
  const Type &Wanted = Ty.isScalar() ? Ty : Known.Ty;
  // Where there are constructors, the constants beside them are the only leaves that rules know.
  const bool OnlyConstants = !Known.Constructors.empty() && !Known.Numeric;
  if (const Terms Near = convertedAll(Known.Thresholds, Wanted); !Near.empty() && Rng.oneIn(2))
    return Rng.among(Near);
  if (const Terms Sought = convertedAll(Known.Matched, Wanted);
      !Sought.empty() && (OnlyConstants || Rng.oneIn(4)))
    return Rng.among(Sought);
  const Terms Plain = plainValues(Words, Id, Ty, Known.Numeric ? PoolSize + 2 : PoolSize);
  return Plain.empty() ? Term() : Rng.among(Plain);
}

static bool isNewIn(const Terms &Items, const Term &Item) {
  return !contains(Items, Item) && variablesOf(Items).size() + variablesOf({Item}).size() ==
                                       variablesOf({Term::compound({}, Items), Item}).size();
}

/// Its items share nothing, and they ascend but for one time in eight, as in a set or a domain.
Term ValueSource::list(SortId Id, bool Ground, unsigned Depth) {
  const SortId Element = Words.SortOf.within(Id, listCell(), 0);
  Terms Items;
  for (size_t Left = Depth > 2 || Rng.oneIn(8) ? Rng.below(2) : 1 + Rng.below(3); Left > 0; --Left)
    if (Term Item = value(Element, Type::term(), Ground, Depth + 1); Item && isNewIn(Items, Item))
      Items.push_back(std::move(Item));
  if (!Rng.oneIn(8))
    std::sort(Items.begin(), Items.end());
  Term List = Term::compound("[]");
  for (size_t I = Items.size(); I-- > 0;)
    List = Term::compound(listCell().Functor, {Items[I], List});
  return List;
}

Term ValueSource::construct(const Sort::Constructor &Form, bool Ground, unsigned Depth) {
  Terms Args;
  for (size_t I = 0; I < Form.Functor.Arity; ++I) {
    const SortId Part = Words.SortOf.canonical(Form.FirstArgument + I);
    if (!Args.emplace_back(value(Part, Type::term(), Ground, Depth + 1)))
      return {};
  }
  // A pair of numbers is usually a range.
  if (Args.size() == 2 && isNumberLiteral(Args[0]) && isNumberLiteral(Args[1]) &&
      Args[0].type() == Args[1].type() && !Rng.oneIn(8))
    std::sort(Args.begin(), Args.end());
  return Term::compound(Form.Functor.Functor, std::move(Args));
}

} // namespace chrconf
