// Measures of the kind `Selection`. Rules that only pass values on meet finitely many in one
// derivation, so any order on those is well-founded, and so are the tuples and multisets over it.
#include "theory/Conditions.h"
#include "theory/TermOrder.h"
#include "verify/proof/Termination.h"

namespace chrconf::verify {

/// The places that have a factor, the most significant first.
static std::vector<size_t> keysOf(const Measure::Weight &W) {
  std::multimap<Int, size_t> BySize;
  for (size_t I = 0; I < W.Arguments.size(); ++I)
    if (const Int Factor = W.Arguments[I]; Factor != 0)
      BySize.emplace(std::min(Factor, -Factor), I);
  std::vector<size_t> Keys;
  for (const auto &Entry : BySize)
    Keys.push_back(Entry.second);
  return Keys;
}

static bool onlySelects(const ClassifiedClause &C) {
  return every(joined(C.Added, C.Goals), [&C](const Term &Goal) {
    return !anySubterm(Goal, [&C](const Term &T) {
      if (T.isVariable())
        return T.isGround() && !contains(variablesOf(C.Heads), T);
      return T.isOperation() && !T.is(Op::Min) && !T.is(Op::Max) && !T.is(Op::Same);
    });
  });
}

/// The condition that the tuple of \p New comes before that of \p Old.
static Term precedes(const Term &New, const Term &Old, const Measure::Weight &W, bool AnyValues) {
  Terms Ties;
  Terms Ways;
  for (const size_t Key : keysOf(W)) {
    const Terms Sides = {New.arg(Key), Old.arg(Key)};
    if (!every(Sides, isBoundInteger) && !(AnyValues && every(Sides, std::mem_fn(&Term::isGround))))
      return Term::boolean(false);
    const Term Wins =
        W.Arguments[Key] > 0 ? comesBefore(Sides[0], Sides[1]) : comesBefore(Sides[1], Sides[0]);
    Ways.push_back(allOf(joined(Ties, {Wins})));
    Ties.push_back(same(Sides[0], Sides[1]));
  }
  return anyOf(Ways);
}

Change changeInSelection(Session &Run, const Measure &Level, const ClassifiedClause &C,
                         bool BuildsTerms) {
  require(Level.Weights.size() == 1 && !Level.Anchor, "a selection has one weight and no anchor");
  require(onlySelects(C), Run.rule(C.Rule) + " computes new integers");
  const Measure::Weight &W = Level.Weights[0];
  Terms Old = C.removed();
  std::erase_if(Old, [&Level](const Term &Atom) { return weightOf(Level, Atom) == nullptr; });
  Terms New;
  for (const Term &Atom : C.Added) {
    if (weightOf(Level, Atom) == nullptr)
      continue;
    const auto Twin = std::find_if(Old.begin(), Old.end(), [&](const Term &T) {
      return every(keysOf(W), [&](size_t Key) { return T.arg(Key) == Atom.arg(Key); });
    });
    if (Twin == Old.end())
      New.push_back(Atom);
    else
      Old.erase(Twin);
  }
  const auto HasAnyValues = [&](const Term &Atom) {
    const std::vector<Parameter> &Places = Run.Source.findConstraint(Atom)->Parameters;
    return !BuildsTerms && every(keysOf(W), [&](size_t Key) { return Places[Key].Ground; });
  };
  for (const Term &Atom : New)
    if (!some(Old, [&](const Term &T) {
          return Run.Logic.entails(C.Guard, Run.simplify(precedes(Atom, T, W, HasAnyValues(Atom))));
        }))
      return Change::MayRise;
  return Old.empty() ? Change::DoesNotRise : Change::Falls;
}

} // namespace chrconf::verify
