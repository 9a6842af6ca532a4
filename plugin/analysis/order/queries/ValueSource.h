// Draws the values of one query, such as its program's author might write. They come from small
// pools, so that atoms often have an argument in common.
#pragma once

#include "analysis/order/queries/Vocabulary.h"
#include "analysis/refute/Random.h"

namespace chrconf {

/// The first few values of a sort without constructors: its constants, or 1, 2, 3, or a, b, c.
/// They have the type \p Ty if that is a scalar one.
Terms plainValues(const Vocabulary &Words, SortId Id, const Type &Ty, size_t Count);

class ValueSource {
public:
  /// The values of \p Query may be drawn again.
  ValueSource(const Vocabulary &Words, Random &Rng, const Terms &Query = {});

  /// Each gives null if the type has no known value.
  Term argument(const Constraint &Declared, size_t Index);
  Term atom(const Constraint &Declared);
  Term draw(SortId Id, const Type &Ty, ArgumentMode Mode, bool Ground);

private:
  Term variable(SortId Id, const Type &Ty, bool Shared);
  Term value(SortId Id, const Type &Ty, bool Ground, unsigned Depth);
  Term newValue(SortId Id, const Type &Ty, bool Ground, unsigned Depth);
  Term leaf(SortId Id, const Type &Ty);
  Term list(SortId Id, bool Ground, unsigned Depth);
  Term construct(const Sort::Constructor &Form, bool Ground, unsigned Depth);
  /// One of the values or variables that were drawn for \p Id; null if there is none.
  Term again(SortId Id, const Type &Ty, bool WantsVariable, bool Ground);
  void remember(SortId Id, const Term &Value);

  const Vocabulary &Words;
  Random &Rng;
  const size_t PoolSize;
  VarId NextVariable = 0;
  std::vector<std::pair<SortId, Term>> Drawn;
};

} // namespace chrconf
