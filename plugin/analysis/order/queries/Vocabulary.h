// What the queries of one program are made of: the sorts and modes of its arguments, and the
// queries that its author has written.
#pragma once

#include "analysis/order/Trials.h"
#include "analysis/order/queries/Modes.h"
#include "analysis/order/queries/Sorts.h"

namespace chrconf {

class Vocabulary {
public:
  explicit Vocabulary(Trials &Runs);

  const Program &Source;
  /// The atoms of each example and each call. A variable stands for a value that is not known.
  const std::vector<Terms> Authored;
  const std::vector<Definition> Definitions;
  const Sorts SortOf;
  const Modes ModeOf;

  /// Whether a declaration that only the front end knows demands a number there.
  bool needsNumber(const Symbol &Constraint, size_t Index) const;

  /// How unlike a real query \p Query is: it counts the atoms that have one name twice, such as
  /// `edge(a, a)`, the repeated atoms, the negative numbers, and the lists out of order.
  size_t oddness(const Terms &Query) const;

private:
  std::unordered_map<Symbol, std::vector<bool>> NumbersOnly;
};

} // namespace chrconf
