// Decides whether a result's evidence shows its verdict. It searches for no join, order, measure or
// query, and it uses nothing in analysis/: only the IR and the built-in theory.
#pragma once

#include "ir/Result.h"
#include "theory/Solver.h"

namespace chrconf::verify {

struct Judgement {
  enum class Kind : uint8_t {
    Verified,
    Rejected,
    NoClaim, ///< The verdict is "unknown".
  };

  Kind Form = Kind::Rejected;
  std::string Reason; ///< Why it was rejected, in lower case.
  /// What was checked: the peaks and the counterexamples, and the steps in them.
  size_t Peaks = 0;
  size_t Counterexamples = 0;
  size_t Steps = 0;
};

/// It is not thread-safe. It keeps Z3 running from one program to the next.
class Verifier {
public:
  /// A dozen times what the analysis may spend with its default options.
  static constexpr uint64_t DefaultWork = 1'000'000'000;

  /// \p Work bounds the check of one program, in the units of `Budget`.
  explicit Verifier(uint64_t Work = DefaultWork);

  /// Checks the verdict of \p Claimed against its proof and assumptions, or against its conflicts.
  /// The indexes in \p Claimed must be in range, as `serialization::readEvidence` makes sure. It
  /// always terminates, and never throws.
  Judgement check(const Program &Source, const Result &Claimed);

private:
  Solver Arithmetic;
  uint64_t Work;
};

} // namespace chrconf::verify
