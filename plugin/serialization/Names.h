// The name of every enumerator, as it is stored and as the JSON report gives it.
#pragma once

#include "ir/InOrder.h"

#include <array>

namespace chrconf::serialization {

constexpr auto names(TypeKind /*Tag*/) {
  return std::array{"term", "integer", "bool", "float", "number", "string", "opaque"};
}
constexpr auto names(Syntax /*Tag*/) { return std::array{"c++", "prolog"}; }
constexpr auto names(Part /*Tag*/) { return std::array{"unspecified", "inductive", "coinductive"}; }
constexpr auto names(Verdict /*Tag*/) {
  return std::array{"confluent", "not-confluent", "unknown"};
}
constexpr auto names(Criterion /*Tag*/) {
  return std::array{"auto",    "local",   "strong",        "decreasing", "strongly-decreasing",
                    "modular", "assumed", "bounded-ascent"};
}
constexpr auto names(Diagram::Closure /*Tag*/) { return std::array{"joined", "excluded", "open"}; }
constexpr auto names(Measure::Kind /*Tag*/) {
  return std::array{"size", "integer", "selection", "ascent"};
}
constexpr auto names(Conflict::Evidence /*Tag*/) {
  return std::array{"final-states", "exhausted", "saturated", "frozen", "answers"};
}
constexpr auto names(Program::Gap::Meaning /*Tag*/) { return std::array{"sets"}; }
constexpr auto names(Conflict::Repair::Kind /*Tag*/) {
  return std::array{"guard", "invariant", "rule"};
}
constexpr auto names(Restriction::Kind /*Tag*/) {
  return std::array{"single", "key", "bound", "mode"};
}
/// The alternatives of a variant are named like the enumerators of an enum.
inline auto names(const Obstacle::Cause & /*Tag*/) {
  constexpr std::array Names{"no-join",     "not-strong", "not-decreasing", "not-terminating",
                             "not-modular", "hint",       "limit",          "goal",
                             "invariant",   "unread"};
  static_assert(Names.size() == std::variant_size_v<Obstacle::Cause>);
  return Names;
}
constexpr auto names(Obstacle::FailedHint /*Tag*/) {
  return std::array{"order", "tactic", "partition"};
}
constexpr auto names(Limit /*Tag*/) { return LimitNames; }
constexpr auto names(Check /*Tag*/) {
  return std::array{
#define CHECK(Id, Label, ...) Label,
#include "ir/Checks.def"
  };
}
constexpr auto names(Assumption::Kind /*Tag*/) {
  return std::array{"no-signed-overflow", "bound-operands", "integer-numbers", "signed-zero",
                    "pure-function",      "user-equality",  "effects",         "confluent",
                    "terminating",        "invariant",      "declared-type"};
}
constexpr auto names(OrderVerdict /*Tag*/) {
  return std::array{"deterministic", "order-dependent", "unknown"};
}
constexpr auto names(InOrderResult::Origin /*Tag*/) {
  return std::array{"declared", "exported", "inferred"};
}
constexpr auto names(OrderWitness::Kind /*Tag*/) { return std::array{"query-order", "choice"}; }
constexpr auto names(OrderWitness::Cause /*Tag*/) {
  return std::array{"partner", "race", "cutoff-in-first", "cutoff-in-second", "timing"};
}
constexpr auto names(ExampleFault::Kind /*Tag*/) {
  return std::array{"other-result", "endless", "error", "not-run"};
}
constexpr auto names(DeterminismLemma::Kind /*Tag*/) {
  return std::array{"confluent",         "facts-inert",     "facts-single",
                    "facts-independent", "facts-confluent", "one-match",
                    "same-outcome",      "any-order",       "fold"};
}
constexpr auto names(ArgumentAssumption::Kind /*Tag*/) {
  return std::array{"ground", "integer", "fresh"};
}
constexpr auto names(DeterminismObstacle::Kind /*Tag*/) {
  return std::array{"not-tried",  "unread",  "limit",       "unknown-goal",    "acting-guard",
                    "choice",     "waking",  "overlap",     "not-terminating", "history",
                    "timed-goal", "passive", "backtracking"};
}
inline auto names(const decltype(Remedy::Change) & /*Tag*/) {
  constexpr std::array Names{"invariants", "inputs", "move"};
  static_assert(Names.size() == std::variant_size_v<decltype(Remedy::Change)>);
  return Names;
}

/// An enumerator that is missing above gets a name that no reader accepts.
template <typename Enum>
const char *nameOf(Enum Value) {
  constexpr auto Names = names(Enum{});
  return static_cast<size_t>(Value) < Names.size() ? Names[static_cast<size_t>(Value)] : "unnamed";
}

template <typename... Ts>
const char *nameOf(const std::variant<Ts...> &Value) {
  return names(Value)[Value.index()];
}

} // namespace chrconf::serialization
