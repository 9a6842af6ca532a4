// Proves that a set of rules terminates, by removing the rules that some measure shows cannot fire
// for ever, until none is left. `Measure` defines the measures.
#pragma once

#include "analysis/Context.h"

namespace chrconf {

struct TerminationProof {
  std::vector<Measure> Levels;
  bool Assumed = false; ///< `assume_terminating` covers the rules that the levels leave.
};

class Termination {
public:
  explicit Termination(Context &Ctx);

  /// \p Members must be sorted and modelled.
  const std::optional<TerminationProof> &prove(const Rules &Members);

private:
  bool isAssumed(const Rules &Members) const;

  Context &Ctx;
  std::vector<Rules> Assumptions;
  std::map<Rules, std::optional<TerminationProof>> Known;
};

/// Each finds a measure that none of \p Members increases, and some decrease.
std::optional<Measure> findSizeMeasure(Context &Ctx, const Rules &Members);
std::optional<Measure> findIntegerMeasure(Context &Ctx, const Rules &Members);
std::optional<Measure> findSelectionMeasure(Context &Ctx, const Rules &Members);

/// The clauses of \p Members that a derivation can go on from. A failed state is final.
std::vector<const PreparedClause *> liveClauses(const Context &Ctx, const Rules &Members);

} // namespace chrconf
