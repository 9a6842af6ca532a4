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
  const std::optional<TerminationProof> &prove(const RuleIds &Members);

private:
  bool isAssumed(const RuleIds &Members) const;

  Context &Ctx;
  std::vector<RuleIds> Assumptions;
  std::map<RuleIds, std::optional<TerminationProof>> Known;
};

/// Each finds a measure that none of \p Members increases, and some decrease.
std::optional<Measure> findSizeMeasure(Context &Ctx, const RuleIds &Members);
std::optional<Measure> findIntegerMeasure(Context &Ctx, const RuleIds &Members);
std::optional<Measure> findSelectionMeasure(Context &Ctx, const RuleIds &Members);

/// The clauses of \p Members that do not always fail. The others cannot loop, since a failed state
/// is final.
std::vector<const PreparedClause *> liveClauses(const Context &Ctx, const RuleIds &Members);

} // namespace chrconf
