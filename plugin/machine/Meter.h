// Counts the work of a run, and ends the run early.
#pragma once

#include "ir/Run.h"

namespace chrconf::machine {

/// Thrown to end a run before it has all its answers. It never leaves `Machine::run`.
struct Stop {
  Run::Ending How = Run::Ending::Limit;
  Term Culprit;
  std::optional<RuleId> Rule;
  Term Ball; ///< For an error that the program may catch, what was thrown.
};

/// What things cost, in ticks. A visit to a subterm or an atom costs one.
namespace cost {
/// The ticks in a unit of `Run::Work`.
inline constexpr uint64_t Unit = 3;
inline constexpr uint64_t Start = 60;
inline constexpr uint64_t Step = 3;
inline constexpr uint64_t NewTerm = 5;
inline constexpr uint64_t Stop = 1500;
} // namespace cost

class Meter {
public:
  explicit Meter(uint64_t Most) : Most(Most) {}

  void spend(uint64_t Work = 1) {
    Spent += Work;
    require(Spent <= Most);
  }
  uint64_t spent() const { return Spent; }

  /// Ends the run at a limit unless it is \p Within it.
  static void require(bool Within) {
    if (!Within) [[unlikely]]
      stopAtLimit();
  }

private:
  [[noreturn, gnu::noinline]] static void stopAtLimit() { throw Stop(); }

  uint64_t Most;
  uint64_t Spent = 0;
};

} // namespace chrconf::machine
