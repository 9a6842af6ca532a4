#include "verify/proof/Diagrams.h"

#include "theory/Conditions.h"
#include "verify/WellFormed.h"
#include "verify/proof/Equivalence.h"
#include "verify/proof/Peaks.h"

namespace chrconf::verify {

namespace {

/// The diagrams of one peak.
using Leaves = std::vector<const Diagram *>;

Overlap overlapOf(Session &Run, const Diagram &D) {
  const auto Find = [&Run](RuleId Id, uint32_t Alternative) {
    for (const ClassifiedClause &C : Run.clauses(Id))
      if (C.Alternative == Alternative)
        return &C;
    throw Rejection{"a diagram is of a way in which " + Run.rule(Id) + " cannot fire"};
  };
  std::set<uint32_t> OfFirst;
  std::set<uint32_t> OfSecond;
  for (const auto &[First, Second] : D.Pairing)
    require(OfFirst.insert(First).second && OfSecond.insert(Second).second,
            "a head is paired twice");
  return {Find(D.First, D.Alternatives.first), Find(D.Second, D.Alternatives.second), D.Pairing};
}

/// Checks that \p Condition is true or false in each instance of the peak, so that it and its
/// negation cover all cases.
void checkSplit(Session &Run, const Term &Condition, const State &Ancestor) {
  checkCondition(Condition, Run);
  forEachSubterm(Condition, [&Ancestor](const Term &T) {
    const auto IsValue = [&T](const Term &Global) {
      return Global == T && Global.isGround() && typeSignature(Global) == typeSignature(T);
    };
    require(!T.isVariable() || some(Ancestor.Globals, IsValue),
            "it is split on a variable that may be unbound");
    const auto IsScalar = [](const Term &Operand) { return Operand.type().isScalar(); };
    require(!T.is(Op::Foreign) &&
                (!T.isOperation() || !needsScalars(T.op()) || every(T.args(), IsScalar)),
            "it is split on a condition that may have no truth value");
  });
}

/// A condition without its outer `Not`s, and whether they are even in number.
std::pair<Term, bool> literalOf(Term Condition) {
  bool Positive = true;
  for (; Condition.is(Op::Not); Positive = !Positive)
    Condition = Term(Condition.arg(0));
  return {Condition, Positive};
}

MatchedStep matchedStep(const ClassifiedClause &C, const Redex &Where, const State &From) {
  MatchedStep Out{C.Rule};
  for (const size_t Atom : Where.Atoms)
    Out.Heads.push_back(From.Atoms[Atom]);
  return Out;
}

struct PeakCheck {
  Session &Run;
  const Overlap Where;
  const JoinShape &Allowed;
  const InvariantIndexes &Assumed;
  const StepBound &Bound;
  /// Whether every join so far has the shape, as it is drawn and the other way round.
  bool Direct = true;
  bool Mirrored = true;

  bool isWithinBound(const ClassifiedClause &C, const Redex &Found, const State &From,
                     const Peak &Top) const {
    return !Bound || Bound(matchedStep(C, Found, From),
                           {matchedStep(*Where.First, Top.Left, Top.Ancestor),
                            matchedStep(*Where.Second, Top.Right, Top.Ancestor)},
                           Top.Ancestor.Constraints);
  }

  JoinSide replay(const Derivation &Steps, const ClassifiedClause &Own, const Redex &Match,
                  const Peak &Top) const {
    const State &Ancestor = Top.Ancestor;
    JoinSide Out{.End = Ancestor};
    const auto Take = [&](const Step &Shown, const ClassifiedClause &C, const Redex &Found) {
      State Next;
      if (!Budget::withinSize([&] { Next = fire(Run, C, Found, Out.End); }) ||
          !isSnapshotOf(Run, Shown.After, Next, Ancestor))
        return false;
      const auto Count = static_cast<ptrdiff_t>(Next.Failed ? 0 : C.Added.size());
      Out.Rules.push_back(C.Rule);
      Out.Added.emplace_back(Next.Atoms.end() - Count, Next.Atoms.end());
      Out.End = std::move(Next);
      return true;
    };
    require(!Steps.empty() && Steps[0].Rule == Own.Rule, "it does not begin with the peak's rule");
    require(Take(Steps[0], Own, Match), "step 1 is not what " + Run.rule(Own.Rule) + " gives");
    for (size_t I = 1; I < Steps.size(); ++I) {
      const State Now = Out.End;
      bool Climbs = false;
      const bool Follows = some(Run.clauses(Steps[I].Rule), [&](const ClassifiedClause &C) {
        return findRedex(Run, C, Now, nullptr, [&](const Redex &Found) {
          const bool Within = isWithinBound(C, Found, Now, Top);
          Climbs |= !Within;
          return Within && Take(Steps[I], C, Found);
        });
      });
      require(Follows, "step " + std::to_string(I + 1) + " is no step of " +
                           Run.rule(Steps[I].Rule) +
                           (Climbs ? " that stays at or below the level of the peak" : ""));
    }
    Run.Counts.Steps += Steps.size();
    return Out;
  }

  void leaf(const Diagram &D, const Peak &Top) {
    require(D.How != Diagram::Closure::Open, "it is left open");
    require(isSnapshotOf(Run, D.Ancestor, Top.Ancestor, Top.Ancestor),
            "its ancestor is another state");
    JoinSide Left;
    JoinSide Right;
    within("left side", [&] { Left = replay(D.Left, *Where.First, Top.Left, Top); });
    within("right side", [&] { Right = replay(D.Right, *Where.Second, Top.Right, Top); });
    if (D.How == Diagram::Closure::Excluded)
      require(isExcluded(Run, Top.Ancestor, Assumed), "no assumed invariant excludes it");
    else
      require(areEquivalent(Run, Left.End, Right.End), "its two sides end in different states");
    Direct &= Allowed(Left, Right, Top.Ancestor);
    Mirrored &= Allowed(Right, Left, Top.Ancestor);
    require(Direct || Mirrored, "its join has not the shape that the theorem needs");
  }

  /// \p Below are the diagrams whose cases begin with \p Case.
  void cases(const Terms &Case, const Leaves &Below) {
    constexpr size_t MaxSplits = 100;
    const size_t Depth = Case.size();
    require(Depth <= MaxSplits, "it is split too often");
    const std::optional<Peak> Top = peakOf(Run, Where, Case);
    if (!Top) // No state is an instance of it.
      return;
    require(!Below.empty(), "one of its cases has no diagram");
    if (some(Below, [Depth](const Diagram *D) { return D->Case.size() == Depth; })) {
      require(Below.size() == 1, "one of its cases has two diagrams");
      return leaf(*Below[0], *Top);
    }
    const Term &Split = Below[0]->Case[Depth];
    const auto [Subject, Sign] = literalOf(Split);
    Leaves With;
    Leaves Without;
    for (const Diagram *D : Below) {
      const auto [OwnSubject, OwnSign] = literalOf(D->Case[Depth]);
      require(OwnSubject == Subject, "its cases are not split on one condition");
      (OwnSign == Sign ? With : Without).push_back(D);
    }
    checkSplit(Run, Split, Top->Ancestor);
    cases(joined(Case, {Split}), With);
    cases(joined(Case, {Split.is(Op::Not) ? Split.arg(0) : Term::operation(Op::Not, {Split})}),
          Without);
  }
};

/// The orbits of the peaks that \p Diagrams close.
std::set<std::vector<uint32_t>> closedPeaks(Session &Run, const std::vector<Diagram> &Diagrams,
                                            const JoinShape &Allowed,
                                            const InvariantIndexes &Assumed,
                                            const StepBound &Bound) {
  const auto PeakOf = [](const Diagram &D) {
    return std::tuple(D.First, D.Second, D.Alternatives, D.Pairing);
  };
  std::map<decltype(PeakOf(Diagrams[0])), Leaves> ByPeak;
  for (const Diagram &D : Diagrams)
    ByPeak[PeakOf(D)].push_back(&D);

  std::set<std::vector<uint32_t>> Closed;
  for (const auto &Entry : ByPeak) {
    const Leaves &All = Entry.second;
    within("a peak of " + Run.pair(All[0]->First, All[0]->Second), [&] {
      PeakCheck Check{Run, overlapOf(Run, *All[0]), Allowed, Assumed, Bound};
      Check.cases({}, All);
      if (Check.Direct)
        Closed.insert(Check.Where.orbit());
      if (Check.Mirrored)
        Closed.insert(Check.Where.mirrored().orbit());
    });
  }
  Run.Counts.Peaks += ByPeak.size();
  return Closed;
}

} // namespace

void checkDiagrams(Session &Run, const std::vector<Diagram> &Diagrams, const RuleSet &Lefts,
                   const RuleSet &Rights, const JoinShape &Allowed, const InvariantIndexes &Assumed,
                   const StepBound &Bound) {
  const std::set<std::vector<uint32_t>> Closed =
      closedPeaks(Run, Diagrams, Allowed, Assumed, Bound);
  const auto RequireClosed = [&](const Overlap &Where) {
    if (!Closed.contains(Where.orbit()) && peakOf(Run, Where, {}))
      throw Rejection{"a peak of " + Run.pair(Where.First->Rule, Where.Second->Rule) +
                      " has no diagram"};
  };
  std::map<Functor, RuleSet> Users;
  for (const RuleId Id : Rights)
    for (const Term &Head : Run.Source.Rules[Id].heads())
      Users[functorOf(Head)].insert(Id);
  for (const RuleId First : Lefts) {
    RuleSet Rivals;
    for (const Term &Head : Run.Source.Rules[First].heads())
      Rivals.insert(Users[functorOf(Head)].begin(), Users[functorOf(Head)].end());
    Run.Work.spend(4 + Rivals.size());
    for (const RuleId Second : Rivals)
      for (const ClassifiedClause &Left : Run.clauses(First))
        for (const ClassifiedClause &Right : Run.clauses(Second))
          forEachOverlap(Run, Left, Right, RequireClosed);
  }
}

} // namespace chrconf::verify
