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

namespace {

/// The question whether a rule matches, as a test on the arguments of its heads that come or go.
class MatchTest {
public:
  MatchTest(RuleId Id, const IndexSet &Changing, Knowledge &Known)
      : Id(Id), Known(Known), Plan(Known.Plan), Heads(Plan.Source.Rules[Id].heads()) {
    const Term All = Term::compound({}, {Term::compound({}, Heads), Plan.Source.Rules[Id].Guard});
    IsFixed = !Plan.Rules[Id].Removes.empty() && !Plan.Rules[Id].IsSensitive && Known.settles(Id);
    for (uint32_t Head = 0; Head < Heads.size(); ++Head) {
      if (!Changing.contains(Plan.idOf(Heads[Head])))
        continue;
      IsFixed &= countOf(Heads[Head], Heads) == 1;
      std::vector<size_t> &Places = Tested[Head];
      for (size_t I = 0; I < Heads[Head].arity(); ++I) {
        const Term &Arg = Heads[Head].arg(I);
        size_t Uses = 0;
        forEachSubterm(All, [&](const Term &T) { Uses += T == Arg ? 1 : 0; });
        if (!Arg.isVariable() || Uses > 1 ||
            !Arg.type().includes(Plan.parameters(Plan.idOf(Heads[Head]))[I].Ty))
          Places.push_back(I);
      }
    }
  }

  /// The test on the heads of the later rule \p Other, if that has them, and fires only where the
  /// test fails.
  Term deniedBy(RuleId Other) const {
    const Terms Atoms = Plan.Source.Rules[Other].heads();
    for (const OccurrenceId At : Plan.Rules[Other].Occurrences) {
      if (!Known.flow().fires(At))
        continue;
      // Unless the active atom is one of those tested, the rule must be done with all of them.
      const Term &Active = Atoms[Plan.Occurrences[At].Head];
      const bool IsTested = std::any_of(Tested.begin(), Tested.end(), [&](const auto &Entry) {
        return Symbol(Heads[Entry.first]) == Active;
      });
      if (!IsTested &&
          (countOf(Active, Heads) != 0 || Known.flow().at(At).Firing->isPending(Plan.Rules[Id])))
        return {};
    }
    return on(Atoms);
  }

  /// Null unless \p Atoms has exactly one atom for each head that is tested.
  Term on(const Terms &Atoms) const {
    Terms Args;
    for (const auto &[Head, Places] : Tested) {
      const Symbol Wanted = Heads[Head];
      if (countOf(Wanted, Atoms) != 1)
        return {};
      for (const Term &Atom : Atoms)
        for (size_t I = 0; Wanted == Atom && I < Places.size(); ++I)
          Args.push_back(Atom.arg(Places[I]));
    }
    const Term Test = Term::compound("$matches " + std::to_string(Id), std::move(Args));
    return IsFixed && Test.isGround() ? Term::operation(Op::Test, {Test}) : Term();
  }

private:
  RuleId Id;
  Knowledge &Known;
  const Outline &Plan;
  Terms Heads;
  std::map<uint32_t, std::vector<size_t>> Tested; ///< For each head, the arguments that matter.
  bool IsFixed = false;
};

} // namespace

/// Makes a default deny the test of each rule above it, and those rules ask theirs.
static void separateDefaults(const RuleIds &Members, const IndexSet &Changing, Knowledge &Known,
                             std::vector<Rule> &Rules) {
  for (size_t First = 0; First < Members.size(); ++First) {
    Known.Plan.Original.Work.spend(20 * Members.size());
    const MatchTest Test(Members[First], Changing, Known);
    const Term Asked = Test.on(Rules[First].heads());
    for (size_t Second = First + 1; Asked && Second < Members.size(); ++Second) {
      if (const Term Denied = Test.deniedBy(Members[Second])) {
        Rules[First].Guard = allOf({Rules[First].Guard, Asked});
        Rules[Second].Guard = allOf({Rules[Second].Guard, negation(Denied)});
      }
    }
  }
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
  if (Made.Changing)
    separateDefaults(Members, *Made.Changing, Known, Out.Rules);
  for (const Merge &Next : Made.Merges)
    Out.Rules.push_back(mergingRule(Next));
  for (const Conjecture *Next : Made.Invariants)
    Out.Declared.Invariants.push_back(Next->Never);
  return Out;
}

} // namespace chrconf::determinism
