// Translates conditions to Z3's linear arithmetic with uninterpreted functions, which is decidable.
//
// Every real solution is a solution of the translation, so "unsatisfiable" can be trusted. The
// converse does not hold: a model is a guess until it has been evaluated.
//
// - Integers are integers. Products and quotients of variables are uninterpreted, with lemmas.
//   So are bit operations, whose bits `BitEncoder` sees.
// - A value of a user's type is an integer, and has a rank if the type is ordered.
// - Floats, Prolog numbers and strings are points on the real line, of which only the order is
//   known. NaN is one more point, which every comparison excludes. A Prolog number is also an
//   integer or a float, and its zero has a sign.
// - A condition on terms is a proposition.
#pragma once

#include "ir/Term.h"

#include <map>
#include <unordered_map>

#include <z3++.h>

namespace chrconf {

class Encoder {
public:
  explicit Encoder(z3::context &Context) : Context(Context), Lemmas(Context) {}

  z3::expr encode(const Term &T);
  /// The facts that hold of everything encoded so far, each given once.
  z3::expr_vector takeLemmas();
  /// Adds lemmas against each product or quotient that \p Model gets wrong. False if there is none.
  bool refine(const z3::model &Model);

private:
  struct NonLinear {
    Op Code; ///< `Mul`, or `FloorDiv` and `Mod` with Z3's meaning: the remainder is not negative.
    z3::expr Left, Right, Value;
  };

  z3::sort sortOf(const Type &Ty);
  z3::expr translate(const Term &T);
  z3::expr literal(const Term &T);
  z3::expr junction(const Term &T);
  z3::expr ifThenElse(const Term &T);
  z3::expr arithmetic(const Term &T);
  z3::expr compare(Op Code, const Type &Domain, const Term &A, const Term &B);
  z3::expr integerOperation(const Term &T);
  z3::expr division(Op Code, const z3::expr &A, const z3::expr &B);
  z3::expr product(const z3::expr &A, const z3::expr &B);
  z3::expr euclidean(Op Code, const z3::expr &A, const z3::expr &B);
  z3::expr commonBits(const z3::expr &A, const z3::expr &B);
  z3::expr shifted(const z3::expr &A, const z3::expr &Count);
  z3::expr bitCount(const z3::expr &A, const Type &Ty);
  z3::expr rank(const Term &T);
  z3::expr byRank(const Term &T);
  z3::expr wrap(const z3::expr &Value, const Type &Ty);
  z3::expr uninterpreted(const Term &T);
  z3::expr constant(const Term &T, const z3::sort &Sort, const char *Prefix);
  z3::expr inRange(const z3::expr &Value, const Type &Ty);
  z3::expr inUnsignedRange(const z3::expr &Value, const Type &Ty);
  z3::expr isFloat(const Term &Number);
  z3::expr isNegativeZero(const Term &Number);
  z3::expr rounded(const Term &Number, const Term &Other);
  z3::expr extremum(const Term &T);
  z3::expr real(const Term &T);
  z3::expr notANumber();
  z3::expr integer(Int Value) { return Context.int_val(toString(Value).c_str()); }

  z3::context &Context;
  z3::expr_vector Lemmas;
  std::unordered_map<Term, z3::expr> Encoded;
  std::unordered_map<Term, size_t> Numbering;
  std::map<std::string, z3::expr> Strings;
  std::vector<NonLinear> Abstracted;
};

} // namespace chrconf
