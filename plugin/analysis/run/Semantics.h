// The operational semantics under which a program can be run. They agree on what one firing does,
// and differ in which firings a state allows.
#pragma once

#include "analysis/run/RuleApplier.h"

#include <numeric>
#include <utility>

namespace chrconf {

using FiringVisitor = std::function<bool(const Firing &)>;

/// A value of such a type is what one run remembers beside its state.
template <typename S>
concept Semantics = requires(S Control, RuleApplier &Applier, const State &Now, const Firing &Step,
                             RuleId Id, const FiringVisitor &Visit) {
  /// Starts a run from a query.
  S(Now);
  /// Calls the visitor on each match of the rule's heads that may fire if its guard holds, until
  /// the visitor returns false. Returns whether it came to the end.
  { std::as_const(Control).forEachFiring(Applier, Now, Id, Visit) } -> std::same_as<bool>;
  /// Whether the run may take this step next.
  { std::as_const(Control).permits(Applier, Step) } -> std::same_as<bool>;
  /// Notes that the step was taken, and led to the state.
  Control.advance(Applier, Step, Now);
};

/// The paper's semantics: any rule may fire on any atoms, any number of times.
class AbstractSemantics {
public:
  explicit AbstractSemantics(const State & /*Query*/) {}

  /// Equal atoms give equal results, so one of them stands for all.
  bool forEachFiring(RuleApplier &Applier, const State &Now, RuleId Id,
                     const FiringVisitor &Visit) const {
    return Applier.forEachTuple(Id, Now, RuleApplier::Copies::Merged, [&](const Tuple &Atoms) {
      return Visit({Id, Atoms});
    });
  }
  bool permits(RuleApplier & /*Applier*/, const Firing & /*Step*/) const { return true; }
  void advance(RuleApplier & /*Applier*/, const Firing & /*Step*/, const State & /*After*/) {}
};

/// With a propagation history: a propagation rule fires once for each tuple of atoms.
class HistorySemantics {
public:
  explicit HistorySemantics(const State &Query) : Ids(Query.Atoms.size()), NextId(Ids.size()) {
    std::iota(Ids.begin(), Ids.end(), 0);
  }

  bool forEachFiring(RuleApplier &Applier, const State &Now, RuleId Id,
                     const FiringVisitor &Visit) const;
  bool permits(RuleApplier &Applier, const Firing &Step) const;
  void advance(RuleApplier &Applier, const Firing &Step, const State &After);

private:
  /// One propagation that has fired. The history is a list, so runs share what they have in common.
  struct Token {
    RuleId Rule;
    Tuple Ids;
    std::shared_ptr<const Token> Previous;
  };

  Tuple Ids; ///< For each atom of the state, an id that never changes.
  uint32_t NextId;
  std::shared_ptr<const Token> Newest;
};

} // namespace chrconf
