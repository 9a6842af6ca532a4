// Something that stopped a proof.
#pragma once

#include "ir/Limit.h"
#include "ir/Proof.h"

namespace chrconf {

struct Obstacle {
  /// No join was found for `Peak`.
  struct NoJoin {};
  /// `Peak` joins, but not within one step on each side.
  struct NotStrong {};
  /// Every peak joins, but no partition and order suit `Peak` and the others.
  struct NotDecreasing {};
  /// `Rules` must be inductive, and their termination was not proved.
  struct NotTerminating {};
  /// The modularity theorem does not apply: `Peak` has no join of its shape, `UnprovedModule` was
  /// not proved confluent, or the program has no modules.
  struct NotModular {
    std::string UnprovedModule;
  };
  /// The proof fails because of a hint of this kind.
  enum class FailedHint : uint8_t { Order, Tactic, Partition };
  /// A goal of `Rules[0]` is not monotonic, or not understood.
  struct UnmodelledGoal {
    Term Goal;
  };
  /// `Rules[0]` was not shown to keep an invariant.
  struct UnprovedInvariant {
    uint32_t Index = 0;
  };
  /// The program was not read whole.
  struct Unread {
    std::string Reason; ///< Usually that of one of `Program::Gaps`.
  };

  using Cause = std::variant<NoJoin, NotStrong, NotDecreasing, NotTerminating, NotModular,
                             FailedHint, Limit, UnmodelledGoal, UnprovedInvariant, Unread>;

  Cause Why = NoJoin{};
  std::vector<RuleId> Rules;
  std::optional<Diagram> Peak;
  Term Unknown; ///< A call or an opaque term that `Peak` depends on. It may be null.

  template <typename Kind>
  bool is() const {
    return std::holds_alternative<Kind>(Why);
  }
};

} // namespace chrconf
