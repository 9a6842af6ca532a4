#include "analysis/proof/Heights.h"

#include "analysis/proof/Peak.h"
#include "theory/Conditions.h"

namespace chrconf {

Altitude Altitude::raisedBy(Int Amount) const {
  Altitude Raised = *this;
  Raised.Value.add({Term::integer(1), Type::integer()}, Amount);
  return Raised;
}

std::optional<Int> Altitude::above(const Altitude &Other) const {
  Polynomial Difference = Value;
  Difference.add(Other.Value, -1);
  if (Sizes != Other.Sizes || Untyped != Other.Untyped || !Difference.isConstant())
    return std::nullopt;
  return Difference.constant();
}

Term isAtMost(const Altitude &Low, const Altitude &High) {
  // A size is any natural number, so it needs as great a factor on the high side, and may be 0.
  const auto IsCovered = [&High](const auto &Part) {
    const auto Found = High.Sizes.find(Part.first);
    return Found != High.Sizes.end() && Found->second >= Part.second;
  };
  if (Low.Untyped != High.Untyped || !std::all_of(Low.Sizes.begin(), Low.Sizes.end(), IsCovered))
    return Term::boolean(false);
  return Term::operation(Op::Le, Type::integer(), {Low.Value.toTerm(), High.Value.toTerm()});
}

const Levelling::Height *findHeight(const Levelling &Levels, const Term &Atom) {
  for (const Levelling::Height &Height : Levels.Heights)
    if (Height.Sum.Symbol == Atom.name() && Height.Sum.Arity == Atom.arity())
      return &Height;
  return nullptr;
}

const Levelling::RuleLevel *findLevel(const Levelling &Levels, RuleId Id) {
  for (const Levelling::RuleLevel &Level : Levels.Rules)
    if (Level.Rule == Id)
      return &Level;
  return nullptr;
}

/// Returns whether the size of \p T is known.
static bool addSizeOf(const Term &T, Int Factor, Altitude &Sum) {
  if (T.type().isScalar())
    return true;
  if (T.isVariable())
    Sum.Sizes[T] += Factor;
  else if (T.arity() > 0)
    Sum.Value.add({Term::integer(1), Type::integer()}, Factor);
  return !T.isOperation() && std::all_of(T.args().begin(), T.args().end(), [&](const Term &Arg) {
    return addSizeOf(Arg, Factor, Sum);
  });
}

std::optional<Altitude> heightOf(const Levelling::Height &Height, const Term &Atom) {
  Altitude Sum = Altitude().raisedBy(Height.Sum.Constant);
  for (size_t I = 0; I < Atom.arity(); ++I) {
    const Term &Arg = Atom.arg(I);
    const int64_t Factor = Height.Sum.Arguments[I];
    if (Factor == 0)
      continue;
    if (Height.OfSizes) {
      if (!addSizeOf(Arg, Factor, Sum))
        return std::nullopt;
    } else if (isBoundInteger(Arg)) {
      Sum.Value.add({Arg, Type::integer()}, Factor);
    } else {
      Sum.Untyped[Arg] += Factor;
    }
  }
  return Sum;
}

std::vector<Altitude> levelOf(const Levelling &Levels, int64_t Offset, const Terms &Heads) {
  std::vector<Altitude> All;
  for (const Term &Head : Heads) {
    const Levelling::Height *Height = findHeight(Levels, Head);
    if (Height == nullptr)
      continue;
    const std::optional<Altitude> OfHead = heightOf(*Height, Head);
    if (!OfHead || !OfHead->isCertain())
      return {};
    All.push_back(OfHead->raisedBy(Offset));
  }
  return All;
}

std::optional<Rewrite> rewriteOf(const PreparedClause &C, Theory &Logic) {
  Logic.budget().spend(20 + 4 * (C.Heads.size() + C.Added.size()));
  BuiltinStore Builtins(Logic);
  assumeGuard(C, 0, Builtins);
  if (!Builtins.settle())
    return std::nullopt;
  Rewrite Step{.Heads = Builtins.resolve(C.Heads), .Known = Builtins.constraints()};
  for (const Term &Goal : C.Goals)
    Builtins.tell(Goal);
  Step.Fails = !Builtins.settle();
  if (!Step.Fails) {
    Step.Removed.assign(Step.Heads.begin() + static_cast<ptrdiff_t>(C.KeptCount), Step.Heads.end());
    Step.Added = Builtins.resolve(C.Added);
  }
  return Step;
}

bool isAlwaysAtMost(const Altitude &Low, const Altitude &High, const Rewrite &Step, Theory &Logic) {
  return Logic.entails(Step.Known, Logic.simplifier().instantiate(isAtMost(Low, High)));
}

} // namespace chrconf
