// chr-invariant, chr-dead-rule and chr-loop: what is wrong with a single rule.

#include "report/findings/Collector.h"

#include <algorithm>

namespace chrconf::report {

static std::string subject(const Narrator &Say, RuleId Id) {
  return Say.rules({Id}) + " of " + Say.program();
}

void Collector::assumptions(Finding &Found, const std::vector<Assumption> &Assumed) const {
  for (const Assumption &A : Assumed)
    Found.Notes.push_back(
        {Found.Loc, "assuming that " + Say.assumption(A).Message +
                        (A.Form == Assumption::Kind::NoSignedOverflow
                             ? "; in the engine, a result that does not fit wraps round"
                             : "")});
}

void Collector::brokenInvariants() {
  for (const BrokenInvariant &Broken : Analysis.BrokenInvariants) {
    const RuleId Id = Broken.Breaking.Rule;
    const Invariant &Declared = Source.Invariants[Broken.Index];
    const std::string Pattern = Say.Code.invariant(Declared);
    const Location Loc = Say.place(Id);
    Finding &Found =
        add(Check::Invariant, Loc, subject(Say, Id) + " can break a declared invariant",
            named(Source.Label) + Say.identity(Id) + Pattern);
    Found.Notes.push_back(
        {Say.known(Declared.Loc),
         "the invariant is here: " +
             (Source.Language == Syntax::Cxx ? Pattern : "never(" + Pattern + ")")});
    Found.Notes.push_back(
        {Loc, "this query satisfies every invariant: " + Say.Code.goals(Broken.Query)});
    steps(Found, Loc, {&Broken.Breaking, 1}, "but ", false);
    Found.Notes.push_back({Loc, "mend the rule, or, if no real store looks like the query, forbid "
                                "it with a further invariant"});
    flow(Found, "the step that breaks the invariant", Broken.Query, {Broken.Breaking});
  }
}

void Collector::deadRules() {
  for (const DeadRule &Dead : Analysis.DeadRules) {
    // An intended conflict means that the order of the two rules is not meant to decide.
    const auto Intended = [&](RuleId Taker) { return Source.allowsConflict(Taker, Dead.Rule); };
    if (Dead.TakenBy && (Intended(*Dead.TakenBy) ||
                         std::any_of(Dead.AlsoTakenBy.begin(), Dead.AlsoTakenBy.end(), Intended)))
      continue;
    const Location Loc = Say.place(Dead.Rule);
    const Rule &R = Source.Rules[Dead.Rule];
    Finding &Found = add(Check::DeadRule, Loc,
                         subject(Say, Dead.Rule) + " can never fire: ", Say.identity(Dead.Rule));
    if (Dead.TakenBy) {
      std::vector<RuleId> Takers{*Dead.TakenBy};
      Takers.insert(Takers.end(), Dead.AlsoTakenBy.begin(), Dead.AlsoTakenBy.end());
      const bool Alone = Takers.size() == 1;
      Found.Message += "an earlier rule always takes its atoms";
      Found.Notes.push_back(
          {Say.place(Takers[0]), Say.rules(Takers) +
                                     (Alone ? " is tried first, and applies"
                                            : " are tried first, and one of them applies") +
                                     " wherever " + Say.rule(Dead.Rule) + " would"});
      Found.Notes.push_back({Loc, "move this rule before " +
                                      Say.rule(*std::min_element(Takers.begin(), Takers.end())) +
                                      ", narrow the guard of " +
                                      (Alone ? "that rule" : "one of those") +
                                      ", or delete this one"});
    } else {
      Found.Message += "its guard is unsatisfiable";
      Found.Notes.push_back(
          {Loc, "no atoms that match its heads make this true: " + Say.Code.guard(R.Guard)});
    }
    assumptions(Found, Dead.Assumptions);
  }
}

void Collector::loops() {
  for (const Loop &L : Analysis.Loops) {
    const Location Loc = Say.place(L.Rule);
    Finding &Found =
        add(Check::Loop, Loc,
            subject(Say, L.Rule) + " fires for ever on its own result, in every order of execution",
            Say.identity(L.Rule));
    Found.Notes.push_back({Loc, "query: " + Say.Code.goals(L.Query)});
    steps(Found, Loc, L.Steps, "", false);
    Found.Notes.push_back(
        {Loc, "the rule then applies again; add a guard that its own result does not pass"});
    assumptions(Found, L.Assumptions);
    flow(Found, "the loop", L.Query, L.Steps);
  }
}

} // namespace chrconf::report
