#include "prolog/solve/builtins/Numbers.h"

#include "ir/Arithmetic.h"
#include "prolog/solve/Arithmetic.h"

namespace chrconf::prolog {

/// Whether SWI-Prolog may evaluate \p T, although `classifyFunction` does not know it.
static bool mayBeEvaluable(const Term &T) {
  return !T.isCompound() || isCons(T) ||
         isAnyOf(T,
                 {"max_integer",
                  "min_integer",
                  "max_tagged_integer",
                  "min_tagged_integer",
                  "random",
                  "infinite",
                  "cot",
                  "acot",
                  "acoth",
                  "log",
                  "log2",
                  "trunc",
                  "succ",
                  "plus",
                  "cmpr",
                  "maxr",
                  "minr",
                  "trig",
                  "gamma",
                  "cmpflags"},
                 T.arity());
}

Term valueOf(Interpreter &P, const Term &Expression, size_t Depth) {
  const Term &T = P.walk(Expression);
  if (isNumber(T))
    return T;
  if (T.isVariable())
    P.raiseExpected("evaluable", T);
  machine::Meter::require(Depth < limits::Nesting);
  P.spend(2 * machine::cost::NewTerm);
  if (isCons(T) && !isNil(P.walk(T.arg(1))) && P.bindings().firstVariableIn(T) == nullptr)
    P.raiseExpected("[]", T);
  const std::optional<Numeric> Kind = classifyFunction(T);
  if (!Kind && mayBeEvaluable(T))
    P.giveUp();
  // SWI-Prolog evaluates the operands from right to left, and before it looks at the functor.
  const Term B = T.arity() > 0 ? valueOf(P, T.args().back(), Depth + 1) : Term::integer(0);
  const Term A = T.arity() > 1 ? valueOf(P, T.arg(0), Depth + 1) : B;
  if (Term Value = applyFunction(T, A, B))
    return Value;

  if (!Kind)
    P.raiseExpected("evaluable", make("/", {make(T.name()), Term::integer(T.arity())}));
  if (Kind == Numeric::Integral && !(isInteger(A) && isInteger(B)))
    P.raiseExpected("integer", isInteger(A) ? B : A);
  if (isAnyOf(T, {"/", "//", "div", "mod", "rem"}, 2) && isInteger(B) && B.intValue() == 0)
    P.raise(isInteger(A) && A.intValue() != 0 ? make("evaluation_error", {make("zero_divisor")})
                                              : Term());
  if (!P.skipsClock() || !isAnyOf(T, {"cputime", "realtime"}, 0))
    P.giveUp();
  return Term::integer(0);
}

template <Op Code>
static bool comparesAs(Interpreter &P, Arguments A) {
  const Term Left = valueOf(P, A[0]);
  const std::optional<int> Order = compareNumbers(Left, valueOf(P, A[1]));
  if (!Order)
    P.giveUp();
  return compareValues(Code, *Order, 0);
}

template <Op... Codes>
static void addComparisons(Procedures &Table) {
  (Table.addTest(infoOf(Codes).Prolog, 2, comparesAs<Codes>), ...);
}

void addNumbers(Procedures &Table) {
  Table.add("is", 2, [](Interpreter &P, Arguments A) { return P.unify(A[0], valueOf(P, A[1])); });
  addComparisons<Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge>(Table);
}

} // namespace chrconf::prolog
