#include "analysis/determinism/Reduction.h"

#include "theory/Conditions.h"

namespace chrconf::determinism {

static Term withEffectsAsAtoms(const Term &Goal, Program &Into) {
  if (Goal.is(Op::And) || Goal.is(Op::If)) {
    Terms Parts = Goal.args();
    for (Term &Part : Parts)
      Part = withEffectsAsAtoms(Part, Into);
    return Goal.withArgs(std::move(Parts));
  }
  if (!Goal.is(Op::Effect))
    return Goal;
  Term Atom = Term::compound("$effect " + Goal.name().str(), Goal.args());
  if (Into.findConstraint(Atom) == nullptr)
    Into.Constraints.push_back({Atom.name(), std::vector<Parameter>(Atom.arity())});
  return Atom;
}

static Term strengthened(const Term &Guard, const Terms &Excluded) {
  // Each disjunction on terms multiplies the rule's clauses.
  constexpr size_t MaxClauses = 16;
  size_t Clauses = 1;
  Terms Tests = conjuncts(Guard);
  for (const Term &Case : Excluded) {
    const size_t Factor = isScalarCondition(Case) ? 1 : std::max<size_t>(conjuncts(Case).size(), 1);
    if (Clauses * Factor > MaxClauses)
      continue;
    Clauses *= Factor;
    Tests.push_back(negation(Case));
  }
  return allOf(Tests);
}

static Rule mergingRule(const Merge &Wanted) {
  const Terms &Atoms = Wanted.Key->Never.Atoms;
  Terms Args = Atoms[0].args();
  for (size_t I = 0; I < Args.size(); ++I)
    if (Args[I] != Atoms[1].arg(I))
      Args[I] = Term::operation(Wanted.Combine, Args[I].type(), {Args[I], Atoms[1].arg(I)});
  if (Atoms[0] == Atoms[1])
    return {.Kept = {Atoms[0]}, .Removed = {Atoms[1]}};
  return {.Removed = Atoms, .Body = {Atoms[0].withArgs(std::move(Args))}};
}

Program reduce(const RuleIds &Members, const Changes &Made, Knowledge &Known) {
  const Program &Source = Known.Plan.Source;
  const Program &Original = Known.Plan.Original.Source;
  Known.Plan.Original.Work.spend(Source.Constraints.size());
  Program Out{.Language = Source.Language, .Constraints = Source.Constraints};
  Out.Functions = Source.Functions;
  Out.FrontEnd.Evaluator = Source.FrontEnd.Evaluator;
  for (const RuleId Id : Members) {
    // Two modules that each terminate may loop together.
    const RuleIds &Assumed = Original.Declared.AssumedTerminating;
    if (Original.Modules.empty() && std::count(Assumed.begin(), Assumed.end(), Id) != 0)
      Out.Declared.AssumedTerminating.push_back(static_cast<RuleId>(Out.Rules.size()));
    Rule Changed = Source.Rules[Id];
    Changed.Hint = Part::Unspecified;
    if (Made.Strengthens)
      Changed.Guard = strengthened(Changed.Guard, Known.excludedCases(Id));
    for (Term &Goal : Changed.Body)
      Goal = withEffectsAsAtoms(Goal, Out);
    Out.Rules.push_back(std::move(Changed));
  }
  for (const Merge &Next : Made.Merges)
    Out.Rules.push_back(mergingRule(Next));
  for (const Conjecture *Next : Made.Invariants)
    Out.Declared.Invariants.push_back(Next->Never);
  return Out;
}

} // namespace chrconf::determinism
