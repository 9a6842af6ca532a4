// Runs one query in several ways, and looks for two runs that end differently or one that does not
// end.
#pragma once

#include "analysis/order/Outcome.h"
#include "analysis/order/Query.h"
#include "analysis/order/Trials.h"
#include "analysis/run/RuleApplier.h"

namespace chrconf {

/// What a search takes as given, beside the program. A remedy is a change to this.
struct Premises {
  InputSet Inputs;
  std::vector<Key> Keys;
  RuleIds RuleOrder; ///< Empty for the order written.
};

/// Two trials that end differently. `First` makes the engine's choices, and so does `Second` unless
/// it has the same query.
struct Divergence {
  Trial First;
  Trial Second;
  bool OnlyListOrder = false;

  bool isByChoice() const { return First.Query == Second.Query; }
};

class Prober {
public:
  Prober(Trials &Runs, RuleApplier &Applier) : Runs(Runs), Applier(Applier) {}

  /// Whether \p Query is well-typed, and keeps the invariants and the keys.
  bool admits(const Terms &Query, const Premises &Given);

  /// \p Query without each atom that those before it do not admit.
  Terms admitted(const Terms &Query, const Premises &Given);

  struct Effort {
    size_t Orders;  ///< The most other orders of the facts to try.
    size_t Choices; ///< The most other ways to choose.
  };
  static constexpr Effort OneRun{0, 0};
  static constexpr Effort Brief{2, 2};
  static constexpr Effort Careful{5, 3};
  static constexpr Effort Thorough{119, 8};

  struct Report {
    std::optional<Divergence> Split; ///< A real difference if any was found, by order if possible.
    std::optional<Terms> Endless;    ///< An order of the query that the engine never finishes.
  };
  using Observer = std::function<void(const Terms &Query, const Run &Done)>;
  /// \p Watch sees each run that makes the engine's choices.
  Report probe(const Terms &Query, const Premises &Given, Effort Limits,
               const Observer &Watch = {});

  /// Makes the two trials of \p Split as similar as can be: their queries differ by one swap of
  /// neighbours, or their choices by the fewest.
  Divergence narrowed(Divergence Split);

  /// None unless the run finishes.
  std::optional<Outcome> outcomeOf(const Trial &Next);

  Trials &Runs;

private:
  Divergence toOneSwap(Divergence Split, const Outcome &First);
  Divergence toFewestChoices(Divergence Split, const Outcome &First);
  bool differs(const Outcome &A, const Outcome &B, const Divergence &Like) const;

  RuleApplier &Applier;
};

} // namespace chrconf
