#include "verify/proof/Levels.h"

#include "theory/Conditions.h"
#include "verify/proof/Peaks.h"

namespace chrconf::verify {

namespace {

/// A height or a level.
struct LinearSum {
  Term Value = Term::integer(0);
  std::map<Term, Int> Sizes;       ///< The factors, all positive, of the sizes of variables.
  std::map<Term, Int> NonIntegers; ///< The factors of values that may be no bound integers.

  void add(Int Factor, const Term &Number = Term::integer(1)) {
    const Term Product = Term::operation(Op::Mul, Type::integer(), {Term::integer(Factor), Number});
    Value = Term::operation(Op::Add, Type::integer(), {Value, Product});
  }

  /// Adds the size of \p T, but for its constant part, which it returns.
  Int addSize(int64_t Factor, const Term &T) {
    if (T.type().isScalar())
      return 0;
    require(!T.isOperation(), "the size of an argument is not known");
    if (T.isVariable())
      Sizes[T] += Factor;
    Int Constant = T.arity() > 0 ? Factor : 0;
    for (const Term &Arg : T.args())
      Constant += addSize(Factor, Arg);
    return Constant;
  }

  /// The condition that it is at most \p High whatever the sizes are, or that neither has a value.
  Term atMost(const LinearSum &High) const {
    const bool Comparable =
        NonIntegers == High.NonIntegers && every(Sizes, [&](const auto &Part) {
          return High.Sizes.contains(Part.first) && High.Sizes.at(Part.first) >= Part.second;
        });
    return Comparable ? Term::operation(Op::Le, Type::integer(), {Value, High.Value})
                      : Term::boolean(false);
  }
};

/// The height of \p Atom plus \p Extra; none if its symbol has no height.
std::optional<LinearSum> heightOfAtom(Session &Run, const Levelling &Levels, const Term &Atom,
                                      Int Extra) {
  Run.Work.spend(4 + Atom.size() + Levels.Heights.size() / 4);
  for (const auto &[Weight, OfSizes] : Levels.Heights) {
    if (Functor(Weight.Symbol, Weight.Arity) != functorOf(Atom))
      continue;
    LinearSum Sum;
    for (size_t I = 0; I < Atom.arity(); ++I) {
      const int64_t Factor = Weight.Arguments[I];
      if (Factor == 0)
        continue;
      if (OfSizes)
        Extra += Sum.addSize(Factor, Atom.arg(I));
      else if (isBoundInteger(Atom.arg(I)))
        Sum.add(Factor, Atom.arg(I));
      else
        Sum.NonIntegers[Atom.arg(I)] += Factor;
    }
    Sum.add(Extra + Weight.Constant);
    return Sum;
  }
  return std::nullopt;
}

std::optional<int64_t> offsetOf(const Levelling &Levels, RuleId Id) {
  for (const Levelling::RuleLevel &Level : Levels.Rules)
    if (Level.Rule == Id)
      return Level.Offset;
  return std::nullopt;
}

/// The sums whose greatest is the level of \p Step. There are none if its rule has no level.
std::vector<LinearSum> levelOfStep(Session &Run, const Levelling &Levels, const MatchedStep &Step) {
  std::vector<LinearSum> Parts;
  Run.Work.spend(1 + Levels.Rules.size() / 16);
  if (const std::optional<int64_t> Offset = offsetOf(Levels, Step.Rule))
    for (const Term &Head : Step.Heads)
      if (std::optional<LinearSum> Height = heightOfAtom(Run, Levels, Head, *Offset))
        Parts.push_back(std::move(*Height));
  return Parts;
}

bool hasValue(const LinearSum &Sum) { return Sum.NonIntegers.empty(); }

/// Compares the distances before and after a step in the multiset ordering. Each added atom takes
/// the place of a removed one that is no higher, or is higher than one whose place is not taken.
struct DistanceComparison {
  enum class Fate : uint8_t { Dropped, Replaced, Exceeded };

  Session &Run;
  const Terms &Known;
  /// Only then are the removed atoms below the ceiling, so that to be higher is to be nearer.
  bool HasLevel;
  std::vector<LinearSum> Old;
  std::vector<LinearSum> New;
  std::vector<Fate> Fates = std::vector(Old.size(), Fate::Dropped);

  bool risesBy(Int Amount, LinearSum From, const LinearSum &To) const {
    From.add(Amount);
    return Run.Logic.entails(Known, Run.simplify(From.atMost(To)));
  }

  /// The best change that any assignment of the added atoms from \p Next on shows.
  Change place(size_t Next) {
    Run.Work.spend(4 + 4 * Old.size());
    if (Next == New.size())
      return every(Fates, [](Fate F) { return F == Fate::Replaced; }) ? Change::DoesNotRise
                                                                      : Change::Falls;
    Change Best = Change::MayRise;
    for (size_t I = 0; I < Old.size() && Best != Change::Falls; ++I) {
      const Fate Before = Fates[I];
      if (HasLevel && Before != Fate::Replaced && risesBy(1, Old[I], New[Next]))
        Fates[I] = Fate::Exceeded;
      else if (Before == Fate::Dropped && risesBy(0, Old[I], New[Next]))
        Fates[I] = Fate::Replaced;
      else
        continue;
      Best = std::max(Best, place(Next + 1));
      Fates[I] = Before;
    }
    return Best;
  }
};

} // namespace

void checkLevelsStable(Session &Run, const Levelling &Levels, const RuleSet &Rules) {
  const bool TermsGrow = mayGrowTerms(Run, Rules);
  std::set<Functor> Symbols;
  for (const auto &[Weight, OfSizes] : Levels.Heights) {
    Run.Work.spend(4 + Run.Source.Constraints.size() / 16);
    require(Symbols.emplace(Weight.Symbol, Weight.Arity).second, "a constraint has two heights");
    if (OfSizes)
      checkSizeWeight(Run.Source, Weight, TermsGrow);
  }
  RuleSet Levelled;
  for (const Levelling::RuleLevel &Level : Levels.Rules) {
    require(Rules.contains(Level.Rule), "a level is for a rule outside the proof");
    require(Levelled.insert(Level.Rule).second, "a rule has two levels");
    for (const ClassifiedClause &C : Run.clauses(Level.Rule)) {
      const std::optional<Peak> Alone = mostGeneralStep(Run, C);
      if (!Alone)
        continue;
      const std::vector<LinearSum> Parts =
          levelOfStep(Run, Levels, {C.Rule, Alone->Ancestor.Atoms});
      if (Parts.empty() || !every(Parts, hasValue))
        throw Rejection{"a step of " + Run.rule(C.Rule) + " may have no level"};
    }
  }
}

bool staysBelowPeak(Session &Run, const Levelling &Levels, const MatchedStep &Step,
                    const std::array<MatchedStep, 2> &Peak, const Terms &Known) {
  return every(levelOfStep(Run, Levels, Step), [&](const LinearSum &Part) {
    // A proof has finitely many constant levels, and only the N above them all are needed.
    Terms Ways = {Term::boolean(Part.Sizes.empty() && !Run.simplify(Part.Value).hasVariables())};
    for (const MatchedStep &Own : Peak)
      for (const LinearSum &Ceiling : levelOfStep(Run, Levels, Own))
        Ways.push_back(Part.atMost(Ceiling));
    return hasValue(Part) && Run.Logic.entails(Known, Run.simplify(anyOf(Ways)));
  });
}

Change changeInDistances(Session &Run, const Levelling &Levels, const Measure &Distances,
                         const ClassifiedClause &C) {
  require(!Distances.Anchor && every(Distances.Weights,
                                     [](const Measure::Weight &W) {
                                       return every(W.Arguments,
                                                    [](int64_t Factor) { return Factor == 0; });
                                     }),
          "a distance has no anchor and no factors");
  const std::optional<Peak> Alone = mostGeneralStep(Run, C);
  const State After = Alone ? fire(Run, C, Alone->Left, Alone->Ancestor) : State{.Failed = true};
  if (After.Failed) // It is the last step of its derivation.
    return Change::Falls;

  const auto HeightsOfLast = [&](size_t Count, const Terms &Atoms) {
    std::vector<LinearSum> All;
    for (size_t I = Atoms.size() - Count; I < Atoms.size(); ++I) {
      const Measure::Weight *W = weightOf(Distances, Atoms[I]);
      if (W == nullptr)
        continue;
      std::optional<LinearSum> Height = heightOfAtom(Run, Levels, Atoms[I], W->Constant);
      require(Height.has_value(), "it measures a constraint that has no height");
      All.push_back(std::move(*Height));
    }
    require(All.size() <= limits::Nesting, "a rule adds too many atoms");
    return All;
  };
  const State &Before = Alone->Ancestor;
  return DistanceComparison{Run, Before.Constraints, offsetOf(Levels, C.Rule).has_value(),
                            HeightsOfLast(C.Heads.size() - C.KeptCount, Before.Atoms),
                            HeightsOfLast(C.Added.size(), After.Atoms)}
      .place(0);
}

} // namespace chrconf::verify
