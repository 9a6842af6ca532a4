// The wording of chr-confluence, chr-modularity and chr-history: a pair of rules, a witness, and
// the repairs.

#include "report/checks/RunNotes.h"
#include "report/checks/Unproven.h"
#include "report/words/Contract.h"
#include "report/words/Views.h"

#include <set>

namespace chrconf::report {

static void noteWitness(const Collector &Out, Finding &Found, const Conflict &C) {
  const Location Earlier = Out.Say.place(C.First);
  const Location Later = Out.Say.place(C.Second);
  const bool Itself = C.First == C.Second;
  Found.Notes.push_back(
      {Earlier, Itself ? "the rule competes with itself: it can match the same store in two ways"
                       : "the other rule, " + Out.Say.rule(C.First) + ", is here"});
  if (&Out.Say.owner(C.Second) != &Out.Source)
    Found.Notes.push_back(
        {Out.Source.Loc, "program " + named(Out.Source.Label) + " includes them here"});
  Found.Notes.push_back({Earlier, "query: " + Out.Say.Code.goals(C.Query)});
  const size_t Shared = sharedSteps(C);
  Out.steps(Found, Earlier, std::span(C.Left).first(Shared), "first, ", false);
  Out.steps(Found, Earlier, std::span(C.Left).subspan(Shared), "one way, ", true);
  Out.steps(Found, Later, std::span(C.Right).subspan(Shared), "the other way, ", true);
  const std::string Differing = Out.difference(resultsOf(C));
  Found.Notes.push_back(
      {Later,
       (Found.Id == Check::History && C.Why == Conflict::Evidence::FinalStates
            ? "both results are final, since a propagation rule never fires twice on the same atoms"
            : evidencePhrase(C.Why)) +
           (Differing.empty() ? "" : "; " + Differing)});
  Out.flow(Found, "one way, by " + Out.Say.rules({C.First}), C.Query, C.Left);
  Out.flow(Found, "the other way, by " + Out.Say.rules({C.Second}), C.Query, C.Right);
}

static SourceEditor::Insertions fixFor(const Collector &Out, const Conflict::Repair &R) {
  if (!Out.Source.FrontEnd.Editor)
    return {};
  switch (R.Form) {
  case Conflict::Repair::Kind::AddGuard:
    return Out.Source.FrontEnd.Editor->addGuard(R.Target, R.Guard);
  case Conflict::Repair::Kind::AddInvariant:
    return Out.Source.FrontEnd.Editor->addInvariant(R.NewInvariant);
  case Conflict::Repair::Kind::AddRule:
    return Out.Source.FrontEnd.Editor->addRule(R.NewRule);
  }
  return {};
}

/// Whether the note that offers the contract mends \p Found too.
static bool isMendedByContract(const Collector &Out, const Finding &Found) {
  return Out.Analysis.Inferred.ProvesProgram && Found.Id != Check::History;
}

/// \p RuleNames holds the names of the rules, and of those that earlier repairs would add.
static void noteRepairs(const Collector &Out, Finding &Found, const Conflict &C,
                        std::set<std::string> &RuleNames) {
  for (Conflict::Repair R : C.Repairs) {
    if (R.Form == Conflict::Repair::Kind::AddInvariant && isMendedByContract(Out, Found))
      continue;
    // The fixes of all warnings may be applied at once, and a duplicate name would not compile.
    const std::string Stem = R.NewRule.Label;
    for (int Count = 2;
         R.Form == Conflict::Repair::Kind::AddRule && !RuleNames.insert(R.NewRule.Label).second;
         ++Count)
      R.NewRule.Label = Stem + "_" + std::to_string(Count);
    const RepairText Text = Out.Say.repair(R);
    const bool InRule = R.Form == Conflict::Repair::Kind::AddGuard;
    Found.Notes.push_back({Out.Say.place(InRule ? R.Target : C.Second),
                           Text.Effect + ": " + Text.Code, fixFor(Out, R)});
  }
}

/// Says what the query of \p C relies on, if a member of the contract forbids it. That is no
/// repair, since the rules may not keep a member by itself.
static void noteRestriction(const Collector &Out, Finding &Found, const Conflict &C) {
  const Contract &Inferred = Out.Analysis.Inferred;
  const Contract::Cause *Cause = Inferred.causeOf(C.First, C.Second);
  if (Cause != nullptr && !Inferred.ProvesProgram && C.Repairs.empty() &&
      Found.Id != Check::History)
    Found.Notes.push_back({Found.Loc, "this query has " +
                                          breachPhrase(Inferred.Members[Cause->Members.front()]) +
                                          ", which real ones may never have"});
}

static Finding &reportConflict(Collector &Out, Check Id, const Conflict &C,
                               const std::string &Headline, std::set<std::string> &RuleNames) {
  const std::string A = Out.Say.identity(C.First);
  const std::string B = Out.Say.identity(C.Second);
  const Location Later = Out.Say.place(C.Second);
  Finding &Found =
      Out.add(Id, Later, Headline, named(Out.Source.Label) + std::min(A, B) + std::max(A, B));
  Found.Conflicting = ConflictingRules{C.First, C.Second, Out.Say.Code.goals(C.Query)};
  noteWitness(Out, Found, C);
  Found.Conflicting->FirstRepair = Found.Notes.size();
  noteRepairs(Out, Found, C, RuleNames);
  noteRestriction(Out, Found, C);
  if (C.Repairs.empty() && !isMendedByContract(Out, Found))
    Found.Notes.push_back(
        {Later,
         Id == Check::History
             ? "to mend it, add a rule that removes what differs, such as a duplicate, or add "
               "the propagated atoms in the rule that removes their cause"
             : "to mend it, separate the rules with a guard, add a rule that joins the two "
               "results, or forbid the query with an invariant"});
  Found.Notes.push_back({Later, "if either result will do, say so in the program: " +
                                    Out.Say.member("allow_conflict", {C.First, C.Second})});
  return Found;
}

void reportConflicts(Collector &Out) {
  if (runFindingsOf(Out.Analysis).InOrder ||
      (Out.Analysis.Conflicts.empty() && Out.Analysis.HistoryConflicts.empty()))
    return;
  std::set<std::string> RuleNames;
  for (const Rule &R : Out.Source.Rules)
    RuleNames.insert(R.Label);
  // Which warnings a host will silence is not known yet, so each holds the program's notes.
  std::vector<Note> IfFirst;
  if (std::optional<Note> Offer = contractNote(Out.Say))
    IfFirst.push_back(std::move(*Offer));
  std::vector<Note> IfLast;
  if (!allConflictsIntended(Out))
    noteUndecided(Out, IfLast);
  noteWayIn(Out, IfLast);

  std::set<std::pair<RuleId, RuleId>> Warned;
  const auto Compete = [&Out](const Conflict &C) {
    return "rules " + named(Out.Source.Rules[C.First].Label) + " and " +
           named(Out.Source.Rules[C.Second].Label) + " can give different results";
  };
  for (const Conflict &C : ordered(Out.Analysis.Conflicts)) {
    const Program &A = Out.Say.owner(C.First);
    const Program &B = Out.Say.owner(C.Second);
    const bool Across = &A != &B && &A != &Out.Source && &B != &Out.Source;
    const Check Id = Across ? Check::Modularity : Check::Confluence;
    if (Out.Source.allowsConflict(C.First, C.Second) || !Out.Config.enables(Id))
      continue;
    Warned.emplace(C.First, C.Second);
    Finding &Found = reportConflict(
        Out, Id, C,
        Out.Say.program() + " is not confluent: " + Compete(C) +
            (Across ? " when modules " + named(A.Label) + " and " + named(B.Label) + " are combined"
                    : ""),
        RuleNames);
    Found.Conflicting->IfFirst = IfFirst;
    Found.Conflicting->IfLast = IfLast;
  }
  for (const Conflict &C : ordered(Out.Analysis.HistoryConflicts)) {
    if (Out.Source.allowsConflict(C.First, C.Second) || Warned.contains({C.First, C.Second}) ||
        !Out.Config.enables(Check::History))
      continue;
    Finding &Found = reportConflict(
        Out, Check::History, C,
        "in " + Out.Say.program() +
            ", the final store depends on rule order once each propagation fires only once: " +
            Compete(C),
        RuleNames);
    Found.Conflicting->IfLast = IfLast;
  }
}

} // namespace chrconf::report
