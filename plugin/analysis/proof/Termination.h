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
  /// With \p Levels, it is about the steps up to any one level.
  explicit Termination(Context &Ctx, const Levelling *Levels = nullptr);

  /// \p Members must be sorted and modelled.
  const std::optional<TerminationProof> &prove(const RuleIds &Members);
  /// Those of \p Members that the measures leave.
  RuleIds unmeasured(RuleIds Members) const;

private:
  /// Removes from \p Remaining the rules that the measures it returns decrease.
  std::vector<Measure> findMeasures(RuleIds &Remaining) const;
  bool isAssumed(const RuleIds &Members) const;

  Context &Ctx;
  const Levelling *Levels;
  std::vector<RuleIds> Assumptions;
  std::map<RuleIds, std::optional<TerminationProof>> Known;
};

/// Each finds a measure that none of \p Members increases, and some decrease.
std::optional<Measure> findSizeMeasure(Context &Ctx, const RuleIds &Members);
std::optional<Measure> findIntegerMeasure(Context &Ctx, const RuleIds &Members);
std::optional<Measure> findSelectionMeasure(Context &Ctx, const RuleIds &Members);
std::optional<Measure> findAscentMeasure(Context &Ctx, const RuleIds &Members,
                                         const Levelling &Levels);

/// Whether \p C may bind a variable to a compound, and so grow the arguments of other atoms.
bool growsTerms(const PreparedClause &C);

/// The clauses of \p Members that do not always fail. The others cannot loop, since a failed state
/// is final.
std::vector<const PreparedClause *> liveClauses(const Context &Ctx, const RuleIds &Members);

} // namespace chrconf
