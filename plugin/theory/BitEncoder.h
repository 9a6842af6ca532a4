// Translates conditions on integers to Z3's bit-vectors, all of one width.
//
// Every real solution is a solution of the translation, so "unsatisfiable" can be trusted.
//
// - An integer that is known to fit in the low bits is its two's complement.
// - Any other integer, such as one of Prolog's, is its low bits, its bits at a few further places,
//   and its sign. There is a place for each comparison, and a solution may put it where the two
//   sides first differ. That keeps every comparison and every bitwise operator exact. Of a sum of
//   such integers, only the low bits are known.
// - A product or a quotient that needs a multiplier is any value, so the circuit stays small.
// - Any other condition is a proposition.
#pragma once

#include "ir/Term.h"

#include <optional>
#include <unordered_map>

#include <z3++.h>

namespace chrconf {

class BitEncoder {
public:
  BitEncoder(z3::context &Context, const Terms &Conditions);

  /// An estimate of the number of gates in the circuit.
  uint64_t size() const { return uint64_t{Width} * Rows; }
  /// The conjunction of the conditions.
  z3::expr encode();
  /// Whether each solution of the translation gives a real one. Call it after `encode`.
  bool isExact() const { return Exact; }
  /// The value of \p Variable in \p Model, or null if the translation does not hold it.
  Term valueOf(const Term &Variable, const z3::model &Model) const;

private:
  /// The bits that the two's complement of \p T needs, at most `Unbounded`.
  unsigned bitsOf(const Term &T);
  unsigned bitsOfOperation(const Term &T);
  bool fits(const Term &T) { return bitsOf(T) <= Low; }

  z3::expr condition(const Term &T);
  z3::expr value(const Term &T);
  z3::expr translateCondition(const Term &T);
  z3::expr translateValue(const Term &T);
  z3::expr operation(const Term &T);
  z3::expr product(const Term &T);
  z3::expr division(const Term &T);
  z3::expr shift(const Term &T);
  z3::expr bitCount(const Term &T);
  std::optional<z3::expr> distributed(const Term &T, size_t Place);
  /// The value of \p T, of which \p Computed has the lowest \p Known bits right, and all of them if
  /// \p T and its operands fit.
  z3::expr fromLowBits(const Term &T, const z3::expr &Computed, unsigned Known);
  z3::expr anyValue(const Term &T);
  z3::expr wrapped(const z3::expr &Value, const Type &Ty) const;
  z3::expr constant(const z3::sort &Sort);
  z3::expr number(Int Value) { return Context.bv_val(toString(Value).c_str(), Width); }

  static constexpr unsigned Unbounded = 132;

  z3::context &Context;
  const Terms &Conditions;
  z3::expr_vector Facts;
  std::unordered_map<Term, unsigned> Sizes;
  std::unordered_map<Term, z3::expr> Truths;
  std::unordered_map<Term, z3::expr> Values;
  unsigned Low = 8;
  unsigned Width = 0;
  uint64_t Rows = 0; ///< Of gates, each as wide as a bit-vector.
  size_t Constants = 0;
  bool Exact = true;
};

} // namespace chrconf
