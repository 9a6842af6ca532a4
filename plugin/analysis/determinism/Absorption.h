// Uniqueness of final states where other rules remove the atoms that a propagation matches.
//
// Let the rules that remove atoms be confluent, terminate and make no new variables, so that they
// give each state a normal form. A state *absorbs* some goals if adding them leaves that form as it
// is. If every propagation is absorbed once it has fired, and whenever its atoms give way to others
// whose propagations are absorbed, then a final state absorbs all that any other run propagates.
#pragma once

#include "analysis/proof/Cases.h"

namespace chrconf::determinism {

/// Whether no step of \p Removing leaves a new variable in the state.
bool makesNoVariables(const RuleIds &Removing, Context &Ctx);

/// Whether the rule \p Id, which is one of \p Propagations, meets both conditions.
bool isAbsorbed(RuleId Id, const RuleIds &Propagations, const RuleIndex &Removing, Context &Ctx);

} // namespace chrconf::determinism
