// Short ways to write terms, and a theory to ask about them.
#pragma once

#include "ir/Print.h"
#include "theory/BuiltinStore.h"
#include "theory/Conditions.h"

#include <gmock/gmock.h>
#include <limits>

namespace chrconf {

inline void PrintTo(const Term &T, std::ostream *Out) { // NOLINT(readability-identifier-naming)
  *Out << (T ? Printer().term(T) : "null");
}

namespace test {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

inline const Type I8 = Type::integer(8);
inline const Type I32 = Type::integer(32);
inline const Type I64 = Type::integer(64);
inline const Type U8 = Type::integer(8, false);
inline const Type U32 = Type::integer(32, false);
inline const Type U64 = Type::integer(64, false);
inline const Type Whole = Type::integer();
inline const Type F32 = Type::floating(32);
inline const Type F64 = Type::floating();
inline const Type Number = Type::number();

inline constexpr double NaN = std::numeric_limits<double>::quiet_NaN();
inline constexpr double Infinity = std::numeric_limits<double>::infinity();

/// A variable that stands for a value.
inline Term bound(VarId Id, const Type &Ty) {
  return Term::variable(Id, "V" + std::to_string(Id), Ty, true);
}
/// A variable that may be unbound.
inline Term logical(VarId Id, const Type &Ty = Type::term()) {
  return Term::variable(Id, "V" + std::to_string(Id), Ty);
}

inline const Term X = bound(0, I32);
inline const Term Y = bound(1, I32);
inline const Term Z = bound(2, I32);
inline const Term A = logical(3);
inline const Term B = logical(4);
inline const Term C = logical(5);
inline const Term P = bound(6, F64);
inline const Term Q = bound(7, F64);
inline const Term True = Term::boolean(true);
inline const Term False = Term::boolean(false);

inline Term num(Int Value, const Type &Ty = I32) { return Term::integer(Value, Ty); }
inline Term real(double Value) { return Term::floating(Value); }
inline Term tree(Name Functor, Terms Args = {}) { return Term::compound(Functor, std::move(Args)); }
inline Term cast(const Type &To, const Term &T) { return Term::operation(Op::Cast, To, {T}); }
inline Term goal(Op Code, Terms Args) { return Term::operation(Code, std::move(Args)); }
inline Term apart(const Term &L, const Term &R) { return goal(Op::Apart, {L, R}); }

/// An operation in the type of its first operand. A term counts as a 64-bit integer, as in C++.
inline Term op(Op Code, const Terms &Args) {
  return Term::operation(Code, Args[0].type().isScalar() ? Args[0].type() : I64, Args);
}
inline Term operator+(const Term &L, const Term &R) { return op(Op::Add, {L, R}); }
inline Term operator-(const Term &L, const Term &R) { return op(Op::Sub, {L, R}); }
inline Term operator*(const Term &L, const Term &R) { return op(Op::Mul, {L, R}); }
inline Term operator/(const Term &L, const Term &R) { return op(Op::Div, {L, R}); }
inline Term operator%(const Term &L, const Term &R) { return op(Op::Rem, {L, R}); }
inline Term eq(const Term &L, const Term &R) { return op(Op::Eq, {L, R}); }
inline Term ne(const Term &L, const Term &R) { return op(Op::Ne, {L, R}); }
inline Term lt(const Term &L, const Term &R) { return op(Op::Lt, {L, R}); }
inline Term le(const Term &L, const Term &R) { return op(Op::Le, {L, R}); }
inline Term gt(const Term &L, const Term &R) { return op(Op::Gt, {L, R}); }
inline Term ge(const Term &L, const Term &R) { return op(Op::Ge, {L, R}); }

/// The name of the limit that stops \p Task, or "none".
template <typename Fn>
std::string limitOf(Fn Task) {
  try {
    Task();
  } catch (const LimitReached &Reached) {
    return limitName(Reached.Which);
  }
  return "none";
}

class WithTheory : public testing::Test {
protected:
  Term simplify(const Term &T, const Bindings &Values = {}) {
    return Logic.simplifier().instantiate(T, Values);
  }

  /// The settled store of \p Conditions.
  BuiltinStore solve(const Terms &Conditions) {
    BuiltinStore Solved(Logic);
    for (const Term &Condition : Conditions)
      Solved.tell(Condition);
    Solved.settle();
    return Solved;
  }

  bool contradict(const Terms &Conditions) { return solve(Conditions).failed(); }

  bool entails(const Terms &Conditions, const Term &Conclusion) {
    BuiltinStore Solved = solve(Conditions);
    return Solved.failed() || Logic.entails(Solved.constraints(), Solved.resolve(Conclusion));
  }

  Program Source;
  Solver Arithmetic{200000};
  Budget Work{uint64_t{1} << 50U};
  Theory Logic{Source, Arithmetic, Work};
};

} // namespace test
} // namespace chrconf
