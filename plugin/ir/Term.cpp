#include "ir/Term.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace chrconf {

template <typename T>
static int order(const T &A, const T &B) {
  return A == B ? 0 : (A < B ? -1 : 1);
}

/// Whether a literal's name is its value, and not just a way to print it.
static bool isTextual(const Type &Ty) { return Ty.is(TypeKind::String) || Ty.is(TypeKind::Opaque); }

Term::Term(Node &&Fields) {
  constexpr uint32_t MaxSize = 1U << 30U;
  uint64_t Hash = mix(static_cast<uint64_t>(Fields.Form), static_cast<uint64_t>(Fields.Value));
  if (Fields.Form != Kind::Variable && (Fields.Form != Kind::Literal || isTextual(Fields.Domain)))
    Hash = mix(mix(Hash, Fields.Text.hash()), static_cast<uint64_t>(Fields.Code));
  for (const Term &Arg : Fields.Args) {
    Hash = mix(Hash, Arg.hash());
    Fields.HasVariables |= Arg.hasVariables();
    Fields.HasOperations |= Arg.hasOperations();
    Fields.Ground &= Arg.isGround();
    Fields.Size = std::min(MaxSize, Fields.Size + Arg.size());
  }
  Fields.Hash = Hash;
  N = std::make_shared<const Node>(std::move(Fields));
}

Term Term::variable(VarId Id, Name Spelling, Type Ty, bool Ground) {
  return Term(Node{.Form = Kind::Variable,
                   .HasVariables = true,
                   .Ground = Ground,
                   .Value = Id,
                   .Domain = Ty,
                   .Text = Spelling});
}

Term Term::integer(Int Value, Type Ty, Name Spelling) {
  return Term(Node{.Value = Value, .Domain = Ty, .Text = Spelling});
}

Term Term::boolean(bool Value) {
  static const Term False = integer(0, Type::boolean());
  static const Term True = integer(1, Type::boolean());
  return Value ? True : False;
}

Term Term::floating(double Value, Type Ty) {
  if (std::isnan(Value))
    Value = std::numeric_limits<double>::quiet_NaN();
  else if (Value == 0)
    Value = 0;
  return Term(Node{.Value = std::bit_cast<int64_t>(Value), .Domain = Ty});
}

double Term::floatValue() const { return std::bit_cast<double>(static_cast<int64_t>(N->Value)); }

Term Term::string(Name Text) { return Term(Node{.Domain = Type::string(), .Text = Text}); }

Term Term::opaque(Type Ty, Name Spelling) { return Term(Node{.Domain = Ty, .Text = Spelling}); }

Term Term::compound(Name Functor, Terms Args) {
  return Term(Node{.Form = Kind::Compound, .Text = Functor, .Args = std::move(Args)});
}

Term Term::operation(Op Code, Type Domain, Terms Args, Name Callee) {
  return Term(Node{.Form = Kind::Operation,
                   .Code = Code,
                   .HasOperations = true,
                   .Domain = Domain,
                   .Text = Callee,
                   .Args = std::move(Args)});
}

Term Term::withArgs(Terms Args) const {
  return isCompound() ? compound(name(), std::move(Args))
                      : operation(op(), domain(), std::move(Args), name());
}

int Term::compare(const Term &A, const Term &B) {
  if (A.N == B.N)
    return 0;
  if (A.kind() != B.kind())
    return order(A.kind(), B.kind());
  if (A.isVariable())
    return order(A.id(), B.id());
  const Type &TA = A.domain();
  const Type &TB = B.domain();
  if (TA.Kind != TB.Kind)
    return order(TA.Kind, TB.Kind);
  if (A.isLiteral())
    return isTextual(TA) ? order(A.name(), B.name()) : order(A.intValue(), B.intValue());
  if (A.op() != B.op())
    return order(static_cast<uint8_t>(A.op()), static_cast<uint8_t>(B.op()));
  if (A.name() != B.name())
    return order(A.name(), B.name());
  if (TA.Bits != TB.Bits || TA.Signed != TB.Signed)
    return order(std::pair(TA.Bits, TA.Signed), std::pair(TB.Bits, TB.Signed));
  if (A.arity() != B.arity())
    return order(A.arity(), B.arity());
  for (size_t I = 0; I < A.arity(); ++I)
    if (const int Result = compare(A.arg(I), B.arg(I)))
      return Result;
  return 0;
}

bool occurs(VarId Id, const Term &T) {
  if (!T.hasVariables())
    return false;
  if (T.isVariable())
    return T.id() == Id;
  return std::any_of(T.args().begin(), T.args().end(),
                     [Id](const Term &Arg) { return occurs(Id, Arg); });
}

void collectVariables(const Term &T, Terms &Out) {
  if (!T.hasVariables())
    return;
  if (T.isVariable() &&
      std::none_of(Out.begin(), Out.end(), [&](const Term &V) { return V.id() == T.id(); }))
    Out.push_back(T);
  for (const Term &Arg : T.args())
    collectVariables(Arg, Out);
}

Terms variablesOf(const Terms &Roots) {
  Terms Out;
  for (const Term &Root : Roots)
    collectVariables(Root, Out);
  return Out;
}

} // namespace chrconf
