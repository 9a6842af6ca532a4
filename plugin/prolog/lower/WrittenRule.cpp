#include "prolog/lower/WrittenRule.h"

#include "ir/Print.h"
#include "prolog/read/Text.h"
#include "prolog/solve/Catalog.h"

#include <algorithm>
#include <filesystem>

namespace chrconf::prolog {

bool isControl(const Term &Goal) {
  return isAnyOf(Goal, {",", ";", "|", "->", "*->"}, 2) || is(Goal, "\\+", 1);
}

/// Names the first part of \p Head that has no exact term.
static std::string describeInexact(const Term &Head) {
  const Term *Part = &Head;
  while (!isInexact(*Part))
    Part = &*std::find_if(Part->args().begin(), Part->args().end(), hasInexact);
  const std::string &Text = Part->name().str();
  if (Text == "'[]'")
    return "the atom '[]', which SWI-Prolog tells from the empty list; write [] for the list";
  if (Text == "_" || Text == ".")
    return "a dict";
  if (Text == "{...}")
    return "an attributed variable or a structure with named fields";
  if (Text.ends_with("()"))
    return "a compound without arguments, such as " + Text;
  if (Text == "-0.0")
    return Text;
  return Text.find('r') != std::string::npos && Text.find('\'') == std::string::npos
             ? "a rational"
             : "an integer of more than 64 bits";
}

/// Whether \p Head is `Constraint # Id`. A file may also have a constraint `#/2`.
static bool hasIdentifier(const Term &Head, const Database &Code) {
  return is(Head, "#", 2) &&
         (!Code.Constraints.contains(functorOf(Head)) ||
          (Head.arg(0).isCompound() && Code.Constraints.contains(functorOf(Head.arg(0)))));
}

/// Whether \p Head is ECLiPSe's `Constraint flag F`. Binding `F` removes the constraint.
static bool hasKillFlag(const Term &Head, const Database &Code) {
  return is(Head, "flag", 2) && !Code.Constraints.contains(functorOf(Head)) &&
         Head.arg(0).isCompound() && Code.Constraints.contains(functorOf(Head.arg(0)));
}

/// Returns what is wrong with the heads in \p Sequence, if anything.
/// \p Passive holds the tags that make a head of \p R passive. \p Heads are among those of \p R.
static std::string readHeads(const Term &Sequence, const Database &Code,
                             const std::set<Term> &Passive, Rule &R, Terms &Heads) {
  for (Term Head : split(",", Sequence)) {
    if (hasKillFlag(Head, Code))
      Head = Term(Head.arg(0));
    if (hasIdentifier(Head, Code)) {
      R.Passive |= !Head.arg(1).isVariable();
      if (const size_t Place = R.Kept.size() + R.Removed.size();
          Place < limits::Heads && Passive.contains(Head.arg(1)))
        R.PassiveHeads |= uint64_t{1} << Place;
      Head = Term(Head.arg(0));
    }
    Head = Code.unqualified(Head);
    if (!Head.isCompound())
      return "a head must be a constraint, not a variable, a number or a string";
    if (hasInexact(Head))
      return "a head cannot hold " + describeInexact(Head);
    const Functor F = functorOf(Head);
    if (isControl(Head) || isAnyOf(Head, {"\\", "<=>", "==>", "@"}, 2))
      return "'" + F.first.str() + "' cannot stand among the heads";
    if (isBasic(F) && !Code.Constraints.contains(F))
      return "'" + indicator(F) + "' is built in, so it cannot be a head; move it to the guard";
    Heads.push_back(Head);
  }
  return {};
}

std::string nameOf(const Term &Label) {
  constexpr size_t MaxLabel = 200;
  if (isAtom(Label))
    return Label.name().str();
  return withTightOperators(Printer{Syntax::Prolog, MaxLabel}.term(Label));
}

std::string withTightOperators(const std::string &Label) {
  const auto IsWord = [](char C) { return isWordCharacter(static_cast<unsigned char>(C)); };
  std::string Tight;
  for (size_t I = 0; I < Label.size(); ++I) {
    const bool IsSpaced = I > 0 && I + 3 < Label.size() && Label[I] == ' ' && Label[I + 2] == ' ' &&
                          std::string_view("-+*/").find(Label[I + 1]) != std::string_view::npos &&
                          (IsWord(Label[I - 1]) || Label[I - 1] == ')') && IsWord(Label[I + 3]);
    Tight += Label[IsSpaced ? I + 1 : I];
    I += IsSpaced ? 2 : 0;
  }
  return Tight;
}

static std::string readRule(Term T, const Database &Code, WrittenRule &Out) {
  Rule &R = Out.Parts;
  if (is(T, "@", 2)) {
    R.Label = nameOf(T.arg(0));
    T = Term(T.arg(1));
  }
  std::set<Term> Passive{make("passive")};
  if (is(T, "pragma", 2)) {
    forEachSubterm(T.arg(1), [&](const Term &Pragma) {
      if (!isAnyOf(Pragma, {"passive", "mpassive"}, 1))
        return;
      R.Passive = true;
      for (const Term &Tag : itemsOf(Pragma.arg(0)))
        Passive.insert(Tag);
    });
    T = Term(T.arg(0));
  }
  if (!isAnyOf(T, {"<=>", "==>"}, 2))
    return "expected '<=>' or '==>' in this rule";
  const bool Guarded = is(T.arg(1), "|", 2);
  Out.Guard = Guarded ? T.arg(1).arg(0) : make("true");
  Out.Body = Guarded ? T.arg(1).arg(1) : T.arg(1);

  const Term &Heads = T.arg(0);
  if (!is(Heads, "\\", 2))
    return readHeads(Heads, Code, Passive, R, is(T, "==>", 2) ? R.Kept : R.Removed);
  if (is(T, "==>", 2))
    return "a rule with '==>' removes nothing, so it cannot have '\\'; write '<=>'";
  const std::string Error = readHeads(Heads.arg(0), Code, Passive, R, R.Kept);
  return Error.empty() ? readHeads(Heads.arg(1), Code, Passive, R, R.Removed) : Error;
}

/// Gives \p R a label that is not among \p Taken.
static void label(Rule &R, const std::string &MainFile, std::set<std::string> &Taken) {
  std::string Place = "line " + std::to_string(R.Loc.Line);
  if (R.Loc.File != MainFile)
    Place += " of " + std::filesystem::path(R.Loc.File).filename().string();
  R.Named = !R.Label.empty();
  if (!R.Named)
    R.Label = Place;
  else if (Taken.contains(R.Label))
    R.Label += " (" + Place + ")";
  if (Taken.contains(R.Label))
    R.Label += ", column " + std::to_string(R.Loc.Column);
  while (!Taken.insert(R.Label).second)
    R.Label += " #" + std::to_string(Taken.size() + 1);
}

std::vector<WrittenRule> parseRules(ConsultedFile &File) {
  std::vector<WrittenRule> Rules;
  std::set<std::string> Taken;
  for (const LocatedTerm &S : File.Rules) {
    WrittenRule Next{.Parts = {.Loc = S.Loc}, .Variables = S.Variables};
    if (const std::string Error = readRule(S.Value, File.Code, Next); !Error.empty()) {
      File.reportWithGap(S.Loc, Error);
      continue;
    }
    if (anySubterm(S.Value, [&File](const Term &T) { return hasKillFlag(T, File.Code); }))
      File.addGap(S.Loc, "a head's 'flag' lets any rule remove that constraint");
    const Terms Heads = Next.Parts.heads();
    if (Heads.size() > limits::Heads) {
      File.reportLimit(S.Loc, "this rule has more heads than the limit of " +
                                  std::to_string(limits::Heads));
      break;
    }
    for (const Term &Head : Heads) {
      if (!File.Code.Constraints.insert(functorOf(Head)).second)
        continue;
      File.Undeclared.insert(functorOf(Head));
      File.Declarations.push_back({make(Head.name(), Terms(Head.arity(), make("?"))), 0, S.Loc});
    }
    label(Next.Parts, File.Path, Taken);
    Rules.push_back(std::move(Next));
  }
  return Rules;
}

} // namespace chrconf::prolog
