#include "theory/Bounds.h"

#include <algorithm>
#include <optional>
#include <unordered_map>

namespace chrconf {

namespace {

struct Interval {
  std::optional<Int> Least;
  std::optional<Int> Greatest;
};

using Intervals = std::unordered_map<Term, Interval>;

/// False if \p Condition leaves an integer no value.
bool narrow(Intervals &Known, const Term &Condition) {
  const Terms &Args = Condition.args();
  if (Condition.is(Op::And))
    return std::all_of(Args.begin(), Args.end(), [&](const Term &T) { return narrow(Known, T); });
  const auto IsInteger = [](const Term &T) { return T.type().is(TypeKind::Integer); };
  if (!Condition.isOperation() || !isOrdering(Condition.op()) ||
      !Condition.domain().is(TypeKind::Integer) || !IsInteger(Args[0]) || !IsInteger(Args[1]))
    return true;
  const Term &Low = Args[isLess(Condition.op()) ? 0 : 1];
  const Term &High = Args[isLess(Condition.op()) ? 1 : 0];
  const Int Gap = Condition.is(Op::Lt) || Condition.is(Op::Gt) ? 1 : 0;
  if (Low.isLiteral() == High.isLiteral())
    return true;
  auto &[Least, Greatest] = Known[Low.isLiteral() ? High : Low];
  if (Low.isLiteral())
    Least = std::max(Least.value_or(Low.intValue()), Low.intValue() + Gap);
  else
    Greatest = std::min(Greatest.value_or(High.intValue()), High.intValue() - Gap);
  return !Least || !Greatest || *Least <= *Greatest;
}

} // namespace

bool boundsContradict(const Terms &Conditions) {
  Intervals Known;
  return !std::all_of(Conditions.begin(), Conditions.end(),
                      [&Known](const Term &Condition) { return narrow(Known, Condition); });
}

} // namespace chrconf
