#include "analysis/checks/dead/GuardsOnly.h"

#include "theory/Conditions.h"

namespace chrconf {

/// \p T with Prolog's numbers no longer taken for integers.
static Term withFloats(const Term &T) {
  if (!T.hasOperations())
    return T;
  Terms Args;
  std::transform(T.args().begin(), T.args().end(), std::back_inserter(Args), withFloats);
  const bool MayBeFloat =
      T.isOperation() && needsScalars(T.op()) && T.domain().is(TypeKind::Integer) &&
      !T.is(Op::Div) && !T.has(OpTrait::IntegersOnly) &&
      std::any_of(Args.begin(), Args.end(),
                  [](const Term &Arg) { return !Arg.type().is(TypeKind::Integer); });
  return MayBeFloat ? Term::operation(T.op(), Type::number(), std::move(Args))
                    : T.withArgs(std::move(Args));
}

/// \p T with each operand that is one of \p Expressions replaced by its value, of which nothing is
/// known. Arithmetic on it then does not imply that it is a number.
static Term withUnknownValues(const Term &T, const Terms &Expressions) {
  if (!T.hasOperations())
    return T;
  const bool Computes = T.isOperation() && needsScalars(T.op());
  Terms Args;
  for (const Term &Arg : T.args())
    Args.push_back(Computes && contains(Expressions, Arg) ? Term::call("is", T.domain(), {Arg})
                                                          : withUnknownValues(Arg, Expressions));
  return T.withArgs(std::move(Args));
}

/// The guard of \p R, where an argument may be an expression such as `1 + 2` unless a declaration
/// or a type test says that it is a number.
static Term withExpressions(const Rule &R) {
  Terms Expressions = variablesOf(R.heads());
  const Terms Tests = conjuncts(R.Guard);
  std::erase_if(Expressions, [&Tests](const Term &V) {
    return V.type().isScalar() || contains(Tests, Term::operation(Op::IsNumber, {V})) ||
           contains(Tests, Term::operation(Op::IsInteger, {V}));
  });
  return withUnknownValues(withFloats(R.Guard), Expressions);
}

Program guardsOnly(Program Source, Operands Allowed) {
  for (Rule &R : Source.Rules) {
    if (Allowed != Operands::AsInProofs)
      R.Guard = Allowed == Operands::Floats ? withFloats(R.Guard) : withExpressions(R);
    R.Body.assign(R.Body.empty() ? 0 : 1, Term::boolean(true));
  }
  return Source;
}

} // namespace chrconf
