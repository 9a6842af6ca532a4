// Finds for each conflict the restrictions that would end it.
#pragma once

#include "analysis/repair/Candidates.h"

namespace chrconf {

/// A conflict, with its rules' critical peaks that do not close.
struct OpenConflict {
  Conflict *Found = nullptr;
  std::vector<Peak> Peaks;
  bool IsListed = false; ///< Whether `Peaks` has them all.
  Selection Keys;        ///< The keys and single atoms that exclude one of them.
};

/// Explains each conflict whose open peaks all close under some candidates. The contract does not
/// prove the program. What is in \p Out stays valid if the budget runs out.
void explainConflicts(const std::vector<OpenConflict> &All, Candidates &Pool, Context &Ctx,
                      const RuleIndex &Index, Contract &Out);

/// Fills in the causes of \p Proved, which ends all conflicts. So that each member has an example,
/// it may give a conflict another query.
void assignCauses(const std::vector<OpenConflict> &All, Context &Ctx, Contract &Proved);

} // namespace chrconf
