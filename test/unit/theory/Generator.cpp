#include "Generator.h"

#include "Support.h"

namespace chrconf::test {

Terms valuesOf(const Type &Ty) {
  switch (Ty.Kind) {
  case TypeKind::Bool:
    return {False, True};
  case TypeKind::String:
    return {Term::string(""), Term::string("a"), Term::string("ab"), Term::string("b")};
  case TypeKind::Number:
    return {num(-3, Whole), num(0, Whole), num(1, Whole), num(2, Whole),
            real(-0.5),     real(0),       real(1),       real(2.5)};
  case TypeKind::Term:
    return {
        tree("a"),   tree("b"),   tree("f", {tree("a")}), tree("f", {num(1, I64)}), num(-1, I64),
        num(0, I64), num(1, I64), num(128, I64)};
  default:
    break;
  }
  Terms All;
  if (Ty.is(TypeKind::Float)) {
    for (const double Value : {-Infinity, -1.5, 0.0, 0.1, 1.0, 16777217.0, Infinity, NaN})
      All.push_back(Term::floating(Ty.Bits == 32 ? static_cast<float>(Value) : Value, Ty));
    return All;
  }
  const Int Half = Int{1} << (Ty.Bits == 0 ? 40 : Ty.Bits - 1);
  for (const Int Value : {Int{0}, Int{1}, Int{2}, Int{7}, Int{-1}, Int{-3}, Half - 1, -Half})
    All.push_back(num(Ty.wrap(Value), Ty));
  return All;
}

std::vector<Op> operatorsOf(const Type &Domain) {
  if (Domain.is(TypeKind::String))
    return {Op::Min, Op::Max};
  std::vector<Op> All;
  for (const OpInfo &Row : OpInfo::All)
    if (isArithmetic(Row.Code) && Row.Code != Op::Cast &&
        (Domain.is(TypeKind::Integer) || !hasTrait(Row.Code, OpTrait::IntegersOnly)))
      All.push_back(Row.Code);
  return All;
}

Generator::Generator(const std::vector<Type> &Types, unsigned Seed, bool Ground)
    : Assignments(1), Dice(Seed) {
  for (const Type &Ty : Types) {
    const auto Id = static_cast<VarId>(Variables.size());
    Variables.push_back(Ground ? bound(Id, Ty) : logical(Id, Ty));
    std::vector<Terms> Longer;
    for (const Terms &Start : Assignments) {
      for (const Term &Value : valuesOf(Ty)) {
        Longer.push_back(Start);
        Longer.back().push_back(Value);
      }
    }
    Assignments = std::move(Longer);
  }
}

/// The type that some variable is promoted to.
Type Generator::anyDomain() {
  const Type Ty = among(Variables).type();
  if (!Ty.isScalar())
    return I64;
  return Ty.is(TypeKind::Bool) || Ty.Bits == 8 ? I32 : Ty;
}

Term Generator::leaf(const Type &Ty) {
  if (below(3) == 0)
    return among(valuesOf(Ty));
  Term Variable = among(Variables);
  const Type Own = Variable.type();
  if (Own == Ty || (Ty == Number && Own == Whole) || (Ty == I64 && !Own.isScalar()))
    return Variable;
  return Ty == Whole ? among(valuesOf(Ty)) : cast(Ty, Variable);
}

Term Generator::expression(const Type &Ty, unsigned Depth) {
  if (Depth == 0 || below(4) == 0)
    return leaf(Ty);
  const auto Branch = [&] {
    const Term Value = expression(Ty, Depth - 1);
    return Value.type().isScalar() ? Value : cast(Ty, Value);
  };
  if (below(12) == 0)
    return Term::operation(Op::Ite, Ty, {condition(0), Branch(), Branch()});
  if (Ty.Bits != 0 && below(3) == 0) {
    const Type From = below(4) == 0 ? among<Type>({I32, U32, I64, U64}) : anyDomain();
    const Term Inner = expression(From, Depth - below(2));
    return cast(Ty, below(3) == 0 && From.is(TypeKind::Integer)
                        ? cast(among<Type>({I8, U8, I32, U32}), Inner)
                        : Inner);
  }
  const Op Code = !Ty.is(TypeKind::String) && below(2) == 0 ? among<Op>({Op::Add, Op::Sub})
                                                            : among(operatorsOf(Ty));
  Terms Args = {expression(Ty, Depth - 1)};
  if (infoOf(Code).Arity == 2)
    Args.push_back(expression(Ty, Depth - 1));
  return Term::operation(Code, Ty, std::move(Args));
}

Term Generator::data(unsigned Depth) {
  switch (below(Depth == 0 ? 4 : 6)) {
  case 0:
    return among(valuesOf(among(Variables).type()));
  case 4:
    return tree("f", {data(Depth - 1)});
  case 5:
    return expression(anyDomain(), Depth);
  default:
    return among(Variables);
  }
}

Term Generator::condition(unsigned Depth) {
  const Term Variable = among(Variables);
  switch (below(Depth == 0 ? 6 : 9)) {
  case 0:
    return goal(below(3) == 0 ? Op::Apart : Op::Same, {data(Depth), data(Depth)});
  case 1:
    if (Variable.type().is(TypeKind::Bool))
      return below(2) == 0 ? Variable : cast(Type::boolean(), expression(anyDomain(), Depth));
    if (Variable.type().isScalar() && Variable.type() != Number)
      return same(Variable, data(Depth));
    return goal(among<Op>({Op::IsInteger, Op::IsNumber, Op::IsAtom, Op::IsGround, Op::IsNonvar}),
                {data(0)});
  case 6:
    return goal(Op::Not, {condition(Depth - 1)});
  case 7:
  case 8:
    return goal(below(2) == 0 ? Op::And : Op::Or, conditions(2, Depth - 1));
  default:
    const Type Domain = anyDomain();
    const Op Code = among<Op>({Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge});
    return Term::operation(Code, Domain, {expression(Domain, Depth), expression(Domain, Depth)});
  }
}

Terms Generator::conditions(size_t Count, unsigned Depth) {
  Terms All;
  while (All.size() < Count)
    All.push_back(condition(Depth));
  return All;
}

std::string dump(const Term &T) {
  if (!T || !T.isOperation())
    return testing::PrintToString(T);
  const Type &Ty = T.domain();
  const char *Kind = Ty.is(TypeKind::Float) ? ":f" : (Ty.Signed ? ":i" : ":u");
  return infoOf(T.op()).Stored + (Ty.Bits != 0 ? Kind + std::to_string(Ty.Bits) : "") +
         dump(T.args());
}

std::string dump(const Terms &All) {
  std::string Text;
  for (const Term &T : All)
    Text += (Text.empty() ? "" : ", ") + dump(T);
  return "(" + Text + ")";
}

} // namespace chrconf::test
