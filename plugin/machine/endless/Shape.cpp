#include "machine/endless/Shape.h"

#include "ir/Symbol.h"
#include "machine/Meter.h"

#include <algorithm>

namespace chrconf::machine {

/// It bounds all recursion over shapes.
static constexpr uint32_t MaxShapeNodes = 600;

static bool isIntegerLiteral(const Term &T) {
  return T.isLiteral() && T.domain().is(TypeKind::Integer);
}

Shape Shape::of(const Term &T) {
  Meter::require(T.size() <= MaxShapeNodes && !T.isOperation());
  if (T.isVariable())
    return Shape(Node{.Form = Kind::Variable, .IsGround = false, .Leaf = T});
  if (isIntegerLiteral(T)) {
    const Trend Value = Trend::line(T.intValue());
    return Shape(
        Node{.Form = Kind::Integer, .IsExact = Value.constant().has_value(), .Number = Value});
  }
  if (T.isLiteral())
    return Shape(Node{.Leaf = T});
  Shapes Args;
  for (const Term &Arg : T.args())
    Args.push_back(of(Arg));
  return compound(T.name(), std::move(Args), /*IsMade=*/false);
}

Shape Shape::through(const Term &First, const Term &Second) {
  if (First == Second || (First.isVariable() && Second.isVariable()))
    return of(First);
  if (isIntegerLiteral(First) && isIntegerLiteral(Second))
    return integer(Trend::line(First.intValue(), Second.intValue() - First.intValue()));
  if (!First.isCompound() || !Second.isCompound() || Symbol(First) != Symbol(Second))
    return unknown(!First.hasVariables() && !Second.hasVariables(),
                   Trend::line(First.size(), Int{Second.size()} - First.size()));
  Meter::require(First.size() <= MaxShapeNodes);
  Shapes Args;
  for (size_t I = 0; I < First.arity(); ++I)
    Args.push_back(through(First.arg(I), Second.arg(I)));
  return compound(First.name(), std::move(Args));
}

Shape Shape::integer(const Trend &Value) {
  return Shape(Node{.Form = Kind::Integer,
                    .IsExact = Value.constant().has_value(),
                    .IsMade = true,
                    .Number = Value});
}

Shape Shape::compound(Name Functor, Shapes Args) {
  return compound(Functor, std::move(Args), /*IsMade=*/true);
}

Shape Shape::compound(Name Functor, Shapes Args, bool IsMade) {
  Node Fields{.Form = Kind::Compound, .IsMade = IsMade, .Functor = Functor};
  for (const Shape &Arg : Args) {
    Fields.IsGround &= Arg.isGround();
    Fields.IsExact &= Arg.isExact();
    Fields.HidesVariables |= Arg.hidesVariables();
    Fields.Nodes += Arg.nodes();
    Meter::require(Fields.Nodes <= MaxShapeNodes);
  }
  if (Fields.IsExact)
    Fields.Number = Trend({Fields.Nodes, Fields.Nodes});
  else
    for (const Shape &Arg : Args)
      Fields.Number = Fields.Number + Arg.size();
  Fields.Args = std::move(Args);
  return Shape(std::move(Fields));
}

Shape Shape::unknown(bool IsGround, const Trend &Size) {
  return Shape(Node{.Form = Kind::Unknown,
                    .IsGround = IsGround,
                    .IsExact = false,
                    .HidesVariables = !IsGround,
                    .IsMade = true,
                    .Number = Size});
}

Shape Shape::stranger() {
  return Shape(Node{.Form = Kind::Stranger, .IsGround = false, .IsExact = false});
}

template <typename Fn>
Shape Shape::withArgs(const Fn &Change) const {
  Shapes Args;
  Args.reserve(args().size());
  for (const Shape &Arg : args())
    Args.push_back(Change(Arg));
  return compound(functor(), std::move(Args), N->IsMade);
}

bool Shape::hasFunctorOf(const Shape &Other) const {
  return is(Kind::Compound) && Other.is(Kind::Compound) && functor() == Other.functor() &&
         args().size() == Other.args().size();
}

bool Shape::holds(VarId Id) const {
  if (is(Kind::Variable))
    return leaf().id() == Id;
  return !isGround() && std::any_of(args().begin(), args().end(),
                                    [Id](const Shape &Arg) { return Arg.holds(Id); });
}

Term Shape::sample(bool Greatest) const {
  static const Term Somewhere = Term::variable(UINT32_MAX, {});
  constexpr Int Far = Int{1} << 60U;
  switch (N->Form) {
  case Kind::Constant:
  case Kind::Variable:
    return leaf();
  case Kind::Integer: {
    const Interval &Range = value().range();
    return Term::integer(
        std::clamp(Greatest ? Far : -Far, Range.Low, std::max(Range.Low, Range.High)));
  }
  case Kind::Stranger:
    return Somewhere;
  case Kind::Unknown:
    return Term::compound("$unknown", isGround() ? Terms() : Terms{Somewhere});
  case Kind::Compound:
    break;
  }
  Terms Args;
  for (const Shape &Arg : args())
    Args.push_back(Arg.sample(Greatest));
  return Term::compound(functor(), std::move(Args));
}

Shape Shape::mapped(const std::function<Shape(const Shape &)> &Replace) const {
  if (is(Kind::Variable))
    return Replace(*this);
  if (isGround() || !is(Kind::Compound))
    return *this;
  return withArgs([&](const Shape &Arg) { return Arg.mapped(Replace); });
}

Shape Shape::another() const {
  if (isExact())
    return *this;
  return is(Kind::Compound) ? withArgs([](const Shape &Arg) { return Arg.another(); })
                            : Shape(Node(*N));
}

Shape Shape::seenFromNextRound() const {
  if (isExact())
    return *this;
  if (is(Kind::Compound))
    return withArgs([](const Shape &Arg) { return Arg.seenFromNextRound(); });
  Node Fields = *N;
  Fields.Number = Fields.Number.seenFromNextRound();
  return Shape(std::move(Fields));
}

Answer identical(const Shape &A, const Shape &B) {
  using Kind = Shape::Kind;
  if (A.isSameNode(B))
    return Answer::Yes;
  const Answer Differ = A.isGround() && B.isGround() ? Answer::No : Answer::NotYet;
  if (A.is(Kind::Unknown) || B.is(Kind::Unknown)) {
    const bool ShowsVariable =
        A.isGround() != B.isGround() && !A.hidesVariables() && !B.hidesVariables();
    return ShowsVariable || !(A.size() - B.size()).mayBeZero() ? Differ : Answer::Maybe;
  }
  if (A.N->Form != B.N->Form)
    return A.isUnbound() || B.isUnbound() ? Answer::NotYet : Answer::No;
  if (A.is(Kind::Stranger))
    return Answer::Maybe;
  if (A.is(Kind::Integer)) {
    const std::optional<bool> Equal = (A.value() - B.value()).comparesWithZero(Op::Eq);
    return Equal ? (*Equal ? Answer::Yes : Answer::No) : Answer::Maybe;
  }
  if (!A.is(Kind::Compound))
    return A.leaf() == B.leaf() ? Answer::Yes : Differ;
  Answer All = A.hasFunctorOf(B) ? Answer::Yes : Answer::No;
  for (size_t I = 0; All != Answer::No && I < A.args().size(); ++I)
    All = std::min(All, identical(A.args()[I], B.args()[I]));
  return All == Answer::Maybe && !(A.size() - B.size()).mayBeZero() ? Differ : All;
}

bool Shape::includes(const Shape &Other) const {
  switch (N->Form) {
  case Kind::Constant:
  case Kind::Variable:
    return Other.is(N->Form) && leaf() == Other.leaf();
  case Kind::Integer:
    return Other.is(Kind::Integer) && value().includes(Other.value());
  case Kind::Compound:
    return hasFunctorOf(Other) &&
           std::equal(args().begin(), args().end(), Other.args().begin(),
                      [](const Shape &Own, const Shape &Part) { return Own.includes(Part); });
  case Kind::Stranger:
    return Other.is(Kind::Stranger);
  case Kind::Unknown:
    break;
  }
  return (!isGround() || Other.isGround()) && size().includes(Other.size());
}

Shape Shape::widenedBy(const Shape &Other) const {
  if (includes(Other))
    return another();
  if (is(Kind::Integer) && Other.is(Kind::Integer))
    return integer(value().widenedBy(Other.value()));
  if (!hasFunctorOf(Other))
    return unknown(isGround() && Other.isGround(), size().widenedBy(Other.size()));
  Shapes Args;
  for (size_t I = 0; I < args().size(); ++I)
    Args.push_back(args()[I].widenedBy(Other.args()[I]));
  return compound(functor(), std::move(Args));
}

unsigned Shape::distanceTo(const Shape &Other) const {
  if (!hasFunctorOf(Other))
    return Other.N->IsMade || includes(Other) || (N->IsMade && isExact()) ? 0 : 1;
  unsigned Sum = 0;
  for (size_t I = 0; I < args().size(); ++I) {
    const Shape &Part = Other.args()[I];
    // A term that a rule has built around an older one differs from that in many places.
    if (!Part.is(Kind::Compound) || !Part.N->IsMade || Part.nodes() <= args()[I].nodes())
      Sum += args()[I].distanceTo(Part);
  }
  return Sum;
}

} // namespace chrconf::machine
