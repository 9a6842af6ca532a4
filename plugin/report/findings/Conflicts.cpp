// chr-confluence, chr-modularity and chr-history: a pair of rules, a witness, and the ways out.

#include "report/findings/Collector.h"
#include "report/words/Views.h"

namespace chrconf::report {

void Collector::conflicts() {
  std::set<std::pair<RuleId, RuleId>> Warned;
  const auto Compete = [this](const Conflict &C) {
    return "rules " + named(Source.Rules[C.First].Label) + " and " +
           named(Source.Rules[C.Second].Label) + " can give different results";
  };
  for (const Conflict &C : ordered(Analysis.Conflicts)) {
    const Program &A = Say.owner(C.First);
    const Program &B = Say.owner(C.Second);
    const bool Across = &A != &B && &A != &Source && &B != &Source;
    const Check Id = Across ? Check::Modularity : Check::Confluence;
    if (Source.allowsConflict(C.First, C.Second) || !Config.enables(Id))
      continue;
    Warned.emplace(C.First, C.Second);
    conflict(
        Id, C,
        Say.program() + " is not confluent: " + Compete(C) +
            (Across ? " when modules " + named(A.Label) + " and " + named(B.Label) + " are combined"
                    : ""));
  }
  if (!Warned.empty())
    undecided(Findings.back());
  for (const Conflict &C : ordered(Analysis.HistoryConflicts))
    if (!Source.allowsConflict(C.First, C.Second) && !Warned.contains({C.First, C.Second}))
      conflict(
          Check::History, C,
          "in " + Say.program() +
              ", the final store depends on rule order once each propagation fires only once: " +
              Compete(C));
}

void Collector::conflict(Check Id, const Conflict &C, const std::string &Headline) {
  const std::string A = Say.identity(C.First);
  const std::string B = Say.identity(C.Second);
  const Location Later = Say.place(C.Second);
  Finding &Found = add(Id, Later, Headline, named(Source.Label) + std::min(A, B) + std::max(A, B));
  witness(Found, C);
  repairs(Found, C);
  if (C.Repairs.empty())
    Found.Notes.push_back(
        {Later,
         Id == Check::History
             ? "to mend it, add a rule that removes what differs, such as a duplicate, or add "
               "the propagated atoms in the rule that removes their cause"
             : "to mend it, separate the rules with a guard, add a rule that joins the two "
               "results, or forbid the query with an invariant"});
  Found.Notes.push_back({Later, "if either result will do, say so in the program: " +
                                    Say.member("allow_conflict", {C.First, C.Second})});
}

/// What only one side has. It is worth a mention if the rest would hide it.
static std::string difference(const Printer &Code, const Conflict &C) {
  const auto [Left, Right] = resultsOf(C);
  std::vector<std::string> Sides;
  size_t Common = 0;
  for (const bool First : {true, false}) {
    Terms Only;
    for (const Piece &P : First ? Left : Right) {
      if (P.Differs)
        Only.push_back(P.Goal);
      else
        ++Common;
    }
    if (!Only.empty())
      Sides.push_back((First ? "the first has " : "the second has ") + Code.goals(Only));
  }
  return Common == 0 || Sides.empty() ? "" : "; beyond what they share, " + listed(Sides);
}

void Collector::witness(Finding &Found, const Conflict &C) const {
  const Location Earlier = Say.place(C.First);
  const Location Later = Say.place(C.Second);
  const bool Itself = C.First == C.Second;
  Found.Notes.push_back(
      {Earlier, Itself ? "the rule competes with itself: it can match the same store in two ways"
                       : "the other rule, " + Say.rule(C.First) + ", is here"});
  if (&Say.owner(C.Second) != &Source)
    Found.Notes.push_back({Source.Loc, "program " + named(Source.Label) + " includes them here"});
  Found.Notes.push_back({Earlier, "query: " + Say.Code.goals(C.Query)});
  const size_t Shared = sharedSteps(C);
  steps(Found, Earlier, std::span(C.Left).first(Shared), "first, ", false);
  steps(Found, Earlier, std::span(C.Left).subspan(Shared), "one way, ", true);
  steps(Found, Later, std::span(C.Right).subspan(Shared), "the other way, ", true);
  Found.Notes.push_back(
      {Later,
       (Found.Id == Check::History && C.Why == Conflict::Evidence::FinalStates
            ? "both results are final, since a propagation rule never fires twice on the same atoms"
            : evidencePhrase(C.Why)) +
           difference(Say.Code, C)});
  flow(Found, "one way, by " + Say.rules({C.First}), C.Query, C.Left);
  flow(Found, "the other way, by " + Say.rules({C.Second}), C.Query, C.Right);
}

SourceEditor::Insertions Collector::fix(const Conflict::Repair &R) const {
  if (!Source.Editor)
    return {};
  switch (R.Form) {
  case Conflict::Repair::Kind::AddGuard:
    return Source.Editor->addGuard(R.Target, R.Guard);
  case Conflict::Repair::Kind::AddInvariant:
    return Source.Editor->addInvariant(R.NewInvariant);
  default:
    return Source.Editor->addRule(R.NewRule);
  }
}

void Collector::repairs(Finding &Found, const Conflict &C) {
  if (RuleNames.empty())
    for (const Rule &R : Source.Rules)
      RuleNames.insert(R.Label);
  for (Conflict::Repair R : C.Repairs) {
    // The fixes of all warnings may be applied at once, and a duplicate name would not compile.
    const std::string Stem = R.NewRule.Label;
    for (int Count = 2;
         R.Form == Conflict::Repair::Kind::AddRule && !RuleNames.insert(R.NewRule.Label).second;
         ++Count)
      R.NewRule.Label = Stem + "_" + std::to_string(Count);
    const RepairText Text = Say.repair(R);
    const bool InRule = R.Form == Conflict::Repair::Kind::AddGuard;
    Found.Notes.push_back(
        {Say.place(InRule ? R.Target : C.Second), Text.Effect + ": " + Text.Code, fix(R)});
  }
}

} // namespace chrconf::report
