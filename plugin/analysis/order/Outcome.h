// Compares the results of runs.
#pragma once

#include "ir/Run.h"

namespace chrconf {

/// Digests of a finished run's result, which do not depend on the names of variables or on the
/// order of answers, atoms and effects. So different digests certainly mean different results.
/// Floats that differ only by rounding get the same digest.
class Outcome {
public:
  Outcome(const Run &Finished, const Dialect &Language);

  enum class Difference : uint8_t { None, ListOrder, Real };
  Difference from(const Outcome &Other) const;

private:
  struct Digests {
    uint64_t Answers = 0;
    uint64_t Effects = 0;
    uint64_t Lines = 0; ///< Of Prolog's output, which goals may print in pieces.

    bool agreeWith(const Digests &Other) const {
      return Answers == Other.Answers && (Effects == Other.Effects || Lines == Other.Lines);
    }
  };

  Digests Exact;
  Digests AsSets; ///< With each list taken as a multiset.
};

/// The lines that \p Pieces make when they are printed one after another.
std::vector<std::string> printedLines(const Terms &Pieces);

} // namespace chrconf
