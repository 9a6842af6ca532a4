// The wording of chr-misuse.

#include "report/checks/Collector.h"
#include "report/words/Runs.h"

#include <utility>

namespace chrconf::report {

/// A text that is equal for the misuses that one change would mend.
static std::string causeOf(const Misuse &Wrong, const Narrator &Say) {
  const bool IsIndirect = Wrong.Form == Misuse::Kind::ConstraintInGuard && Wrong.Declared;
  const bool IsValue =
      Wrong.Form == Misuse::Kind::BrokenType && !Wrong.Atom.arg(Wrong.Argument).hasVariables();
  return std::to_string(static_cast<int>(Wrong.Form)) + ":" + std::to_string(Wrong.Argument) + ":" +
         symbolText(Say, IsIndirect ? Wrong.Declared : Wrong.Atom) +
         (IsValue ? ":" + Say.Code.term(Wrong.Atom.arg(Wrong.Argument)) : "");
}

namespace {

struct MisuseText {
  std::string Fault; ///< It follows the rule's name.
  std::string Advice;
};

} // namespace

static MisuseText undeclaredHeadText(const Misuse &Wrong, const Narrator &Say) {
  const std::string Head = symbolText(Say, Wrong.Atom);
  const std::string Declare = "declare it with ':- chr_constraint " + Head + ".'";
  return {"has the undeclared head " + Head +
              (Wrong.Declared ? "; did you mean " + symbolText(Say, Wrong.Declared) + "?" : ""),
          "SWI-Prolog refuses the file; " +
              (Wrong.Declared ? "mend the head, or " + Declare : Declare)};
}

static MisuseText guardText(const Misuse &Wrong, const Narrator &Say) {
  const std::string Called =
      "calls the constraint " + symbolText(Say, Wrong.Atom) + " in its guard";
  if (Wrong.Declared)
    return {Called + ", through " + symbolText(Say, Wrong.Declared),
            "the call adds an atom and runs its rules, before this rule has fired; move '" +
                Say.Code.term(Wrong.Declared) + "' to the body"};
  return {Called, "'" + Say.Code.term(Wrong.Atom) +
                      "' adds that atom, and does not look it up; to require it, make it a head; "
                      "to require that it is absent, put a rule with that head first"};
}

static MisuseText argumentText(const Misuse &Wrong, const Narrator &Say) {
  const Term &Arg = Wrong.Atom.arg(Wrong.Argument);
  const std::string Call = "calls " + Say.Code.term(Wrong.Atom) + ", ";
  const std::string Place =
      "argument " + std::to_string(Wrong.Argument + 1) + " of " + symbolText(Say, Wrong.Atom);
  if (Wrong.Form == Misuse::Kind::BrokenType) {
    const std::string TypeName = "'" + Say.Code.term(Wrong.Declared) + "'";
    const std::string &Operator = Arg.name().str();
    const bool IsSum = Arg.isCompound() && Arg.arity() == 2 &&
                       (Operator == "+" || Operator == "-" || Operator == "*" || Operator == "/" ||
                        Operator == "//" || Operator == "mod");
    return {Call + "but " + Say.Code.term(Arg) + " is not of the declared type " + TypeName,
            IsSum ? "an argument is not evaluated; compute it first with 'is'"
                  : "mend the call, or the type of " + Place};
  }
  const bool WantsGround = Wrong.Declared.name() == "+";
  return {Call + "but " + Say.Code.term(Arg) +
              (WantsGround ? " is not ground there, and is declared '+'"
                           : " is bound there, and is declared '-'"),
          "SWI-Prolog's compiler trusts the mode, so rules may match wrongly; " +
              std::string(WantsGround ? "bind it first, or " : "pass a new variable, or ") +
              "declare " + Place + " as '?'"};
}

static MisuseText textOf(const Misuse &Wrong, const Narrator &Say) {
  switch (Wrong.Form) {
  case Misuse::Kind::UndeclaredHead:
    return undeclaredHeadText(Wrong, Say);
  case Misuse::Kind::ConstraintInGuard:
    return guardText(Wrong, Say);
  case Misuse::Kind::BrokenMode:
  case Misuse::Kind::BrokenType:
    break;
  }
  return argumentText(Wrong, Say);
}

/// Reports at once all the heads of a file that declares nothing. Returns whether it is one.
static bool reportNoDeclarations(Collector &Out) {
  std::string List;
  size_t Count = 0;
  for (const Misuse &Wrong : Out.Source.FrontEnd.Misuses)
    if (Wrong.Form == Misuse::Kind::UndeclaredHead)
      List += (Count++ == 0 ? "" : ", ") + symbolText(Out.Say, Wrong.Atom);
  if (Count < 2 || Count != Out.Source.Constraints.size())
    return false;
  Finding &Found =
      Out.add(Check::Misuse, Out.Say.place(0),
              Out.Say.program() + " declares none of its constraints", named(Out.Source.Label));
  Found.Notes.push_back(
      {Found.Loc, "SWI-Prolog refuses the file; add ':- chr_constraint " + List + ".'"});
  return true;
}

void reportMisuses(Collector &Out) {
  if (!Out.Config.settings().checksInOrder(Out.Source))
    return;
  const Narrator &Say = Out.Say;
  const std::vector<Misuse> &All = Out.Source.FrontEnd.Misuses;
  std::map<std::string, std::vector<RuleId>> RulesByCause;
  for (const Misuse &Wrong : All)
    if (std::vector<RuleId> &Rules = RulesByCause[causeOf(Wrong, Say)];
        Rules.empty() || Rules.back() != Wrong.Rule)
      Rules.push_back(Wrong.Rule);

  const bool HeadsAreReported = reportNoDeclarations(Out);
  for (const Misuse &Wrong : All) {
    const std::string Cause = causeOf(Wrong, Say);
    const std::vector<RuleId> Rules = std::exchange(RulesByCause[Cause], {});
    if (Rules.empty() || (HeadsAreReported && Wrong.Form == Misuse::Kind::UndeclaredHead))
      continue;
    const MisuseText Text = textOf(Wrong, Say);
    Finding &Found = Out.add(Check::Misuse, Say.place(Wrong.Rule),
                             Say.rules({Wrong.Rule}) + " of " + Say.program() + " " + Text.Fault,
                             Say.identity(Wrong.Rule) + Cause);
    Found.Notes.push_back({Found.Loc, Text.Advice});
    if (Rules.size() > 1)
      Found.Notes.push_back({Say.place(Rules[1]),
                             "the same holds of " + Say.rules({Rules.begin() + 1, Rules.end()})});
  }
}

} // namespace chrconf::report
