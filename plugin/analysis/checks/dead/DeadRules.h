// The searches behind chr-dead-rule. Each finds only what is certain.
#pragma once

#include "analysis/order/Inputs.h"
#include "ir/DeadRule.h"

namespace chrconf {

/// Adds to \p Found the rules that never fire in a program that is checked in order, whatever runs
/// have shown. It may replace a fault of \p Found by one that says more.
void findDeadRulesInOrder(Context &Ctx, const ProgramInputs &Inputs, std::vector<Fault> &Found);

/// The fault of rule \p Id, if its guard needs the value of a variable that is in no head.
std::optional<Fault> findUnboundGuard(const Program &Source, RuleId Id);

/// One fault for each kind of atom that rules wait for, and that \p Inputs never lead to.
std::vector<Fault> findUnreachedRules(Context &Ctx, const InputSet &Inputs);

/// Those of \p Candidates whose atoms other rules always take first, under the refined semantics.
std::vector<Fault> findShadowedRules(Context &Ctx, const RuleIds &Candidates);

} // namespace chrconf
