// Draws well-typed terms over a few variables, as the front ends would write them.
#pragma once

#include "ir/Term.h"

#include <random>

namespace chrconf::test {

/// The values that variables and literals of a type take: small ones, and those at its edges.
Terms valuesOf(const Type &Ty);

/// The operators that compute a value in \p Domain, other than `Cast`.
std::vector<Op> operatorsOf(const Type &Domain);

class Generator {
public:
  /// Has a variable of each of \p Types, in order. \p Ground says whether they stand for values.
  Generator(const std::vector<Type> &Types, unsigned Seed, bool Ground = true);

  Term expression(const Type &Ty, unsigned Depth);
  Term condition(unsigned Depth);
  Terms conditions(size_t Count, unsigned Depth);
  size_t below(size_t Count) { return Dice() % Count; }

  Terms Variables;
  /// Every way to give the variables values from `valuesOf`.
  std::vector<Terms> Assignments;

private:
  template <typename T>
  T among(const std::vector<T> &All) {
    return All[below(All.size())];
  }

  Type anyDomain();
  Term leaf(const Type &Ty);
  Term data(unsigned Depth);

  std::mt19937 Dice;
};

/// A term with the code and the domain of each operation, which the printer leaves out.
std::string dump(const Term &T);
std::string dump(const Terms &All);

} // namespace chrconf::test
