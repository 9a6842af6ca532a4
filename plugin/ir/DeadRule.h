// The kinds of fault that chr-dead-rule finds, and what the fields of a `Fault` hold for each.
#pragma once

#include "ir/Result.h"

namespace chrconf {

/// All but the first are only for programs that are checked in order.
enum class DeadReason : uint8_t {
  /// One of the rules `Causes` always removes one of its atoms first. If there are none, its guard
  /// never holds. `Subjects` are the heads whose arguments are taken to get no later binding.
  Preempted,
  /// The rules `Causes` remove its partners as soon as they arrive. `Subjects` are as above.
  PartnersNeverStay,
  /// All its heads are passive.
  NeverTried,
  /// `Subjects` are a variable that is in no head, and the goal of the guard that needs its value.
  UnboundInGuard,
  /// No input and no rule adds an atom that matches `Subjects[0]`. The other subjects are atoms
  /// that are added: those of the same constraint, or if there are none, one of each other.
  /// `Causes` are the further rules that this cuts off.
  NeverAdded,
  /// As `NeverAdded`, but some of the rules that are cut off would add such an atom.
  OnlyAddedByDeadRules,
};

inline Fault deadRule(RuleId Id, DeadReason Why) {
  return {.Id = Check::DeadRule, .Rule = Id, .Reason = static_cast<uint8_t>(Why)};
}

inline DeadReason reasonOf(const Fault &Dead) { return static_cast<DeadReason>(Dead.Reason); }

inline bool isUnreached(const Fault &Dead) {
  return reasonOf(Dead) == DeadReason::NeverAdded ||
         reasonOf(Dead) == DeadReason::OnlyAddedByDeadRules;
}

} // namespace chrconf
