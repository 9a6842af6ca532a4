// The operators of the IR, and what is known of each apart from its meaning. `Ops.def` lists them.
//
// Code that gives operators a meaning switches, without a `default`, over `OpClass` or over the
// enum of one class. A new row is then a compile error wherever it needs a case, and nowhere else.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string_view>

namespace chrconf {

/// The interpreted symbols. Each operation has a *domain*: the type that it computes or compares
/// in. Front ends convert scalar operands to it with `Cast`. An operand of type `Term` or `Number`
/// is left as it is, and must then turn out to be a value of the domain.
enum class Op : uint8_t {
#define OP(Id, ...) Id,
#include "ir/Ops.def"
};

// An operator's place in the table says nothing about it. Use the predicates below.
bool operator<(Op, Op) = delete;
bool operator<=(Op, Op) = delete;
bool operator>(Op, Op) = delete;
bool operator>=(Op, Op) = delete;

/// Each `SPECIAL` operator is a class by itself.
enum class OpClass : uint8_t {
  Arithmetic,
  Comparison,
  TypeTest,
#define SPECIAL(Id, ...) Id,
#include "ir/Ops.def"
};

enum class ArithmeticOp : uint8_t {
#define ARITHMETIC(Id, ...) Id = static_cast<uint8_t>(Op::Id),
#include "ir/Ops.def"
};

enum class ComparisonOp : uint8_t {
#define COMPARISON(Id, ...) Id = static_cast<uint8_t>(Op::Id),
#include "ir/Ops.def"
};

enum class TypeTestOp : uint8_t {
#define TYPE_TEST(Id, ...) Id = static_cast<uint8_t>(Op::Id),
#include "ir/Ops.def"
};

/// Loosest first.
enum class CxxPrecedence : uint8_t {
  Conditional,
  LogicalOr,
  LogicalAnd,
  BitwiseOr,
  BitwiseXor,
  BitwiseAnd,
  Equality,
  Relation,
  Shift,
  Sum,
  Product,
  Prefix,
  Call,
};

/// A row of `Ops.def`.
struct OpInfo {
  enum Trait : uint8_t {
    NoTraits = 0,
    YieldsValue = 1U << 0U, ///< The result is of the domain. Other operators are true or false.
    Overflows = 1U << 1U,   ///< The result may be outside a bounded signed domain.
    Wraps = 1U << 2U,       ///< The exact result may be outside an unsigned domain, and is reduced.
    Divides = 1U << 3U,     ///< There is no result if the second operand is zero.
    IntegersOnly = 1U << 4U, ///< There is no result for a float.
    InDsl = 1U << 5U,        ///< A rule in C++ can be written with the spelling `Cxx`.
  };
  friend constexpr Trait operator|(Trait A, Trait B) {
    return static_cast<Trait>(static_cast<unsigned>(A) | static_cast<unsigned>(B));
  }
  static constexpr uint8_t AnyArity = UINT8_MAX;

  Op Code;
  OpClass Class;
  const char *Stored;
  uint8_t Arity;
  Trait Traits;
  std::string_view Cxx;
  CxxPrecedence Binds;
  std::string_view Prolog;
  std::string_view PrologOnTerms; ///< For a comparison: the same in the standard order of terms.

  static const OpInfo All[];
};
using OpTrait = OpInfo::Trait;

inline constexpr OpInfo OpInfo::All[] = {
#define OP(Id, Class, Stored, Arity, Traits, Cxx, Binds, ...)                                      \
  {Op::Id, OpClass::Class, Stored, Arity, Traits, Cxx, CxxPrecedence::Binds, __VA_ARGS__},
#include "ir/Ops.def"
};

constexpr const OpInfo &infoOf(Op Code) { return OpInfo::All[static_cast<uint8_t>(Code)]; }
constexpr OpClass classOf(Op Code) { return infoOf(Code).Class; }
constexpr bool hasTrait(Op Code, OpTrait Wanted) {
  return (static_cast<unsigned>(infoOf(Code).Traits) & static_cast<unsigned>(Wanted)) != 0;
}

constexpr bool isArithmetic(Op Code) { return classOf(Code) == OpClass::Arithmetic; }
constexpr bool isComparison(Op Code) { return classOf(Code) == OpClass::Comparison; }
/// Whether the operands of \p Code must be values of its domain.
constexpr bool needsScalars(Op Code) { return isArithmetic(Code) || isComparison(Code); }
/// Whether \p Code works on its operands' values: it is arithmetic, a comparison, `Ite` or `Call`.
/// The others are connectives, goals, and tests that can look at an unbound variable.
constexpr bool evaluatesOperands(Op Code) {
  return hasTrait(Code, OpTrait::YieldsValue) || isComparison(Code);
}

constexpr bool isEquality(Op Code) { return Code == Op::Eq || Code == Op::Ne; }
constexpr bool isLess(Op Code) { return Code == Op::Lt || Code == Op::Le; }
constexpr bool isOrdering(Op Code) { return isLess(Code) || Code == Op::Gt || Code == Op::Ge; }
/// Whether \p Code is one of the operators that polynomials are made of.
constexpr bool isRingOperator(Op Code) {
  return Code == Op::Add || Code == Op::Sub || Code == Op::Mul || Code == Op::Neg;
}

/// Ends a switch over the operators of one class, which an operator of another must not reach.
[[noreturn]] inline void wrongOpClass() { std::abort(); }

} // namespace chrconf
