// A naive CHR interpreter, written from the semantics alone. Of the product it uses only the IR.
#pragma once

#include "ir/Result.h"

#include <set>

namespace chrconf::property {

using Environment = std::map<VarId, Term>;

bool match(const Term &Pattern, const Term &T, Environment &Values);

/// Thrown for a signed overflow, and for a state that is too large to put in canonical form.
struct OutOfBounds {};

enum class Semantics : uint8_t {
  Paper,   ///< A propagation rule may fire again and again.
  History, ///< It fires once for each tuple of atoms.
};

/// A state in canonical form: without a history, equivalent configurations are equal.
struct Configuration {
  bool Failed = false;
  Terms Globals;
  Terms Atoms;
  /// The history: each entry is a rule, then the places of its atoms.
  std::set<std::vector<size_t>> Fired;

  static Configuration of(const Terms &Query);
  /// What \p Shown, in a derivation from \p Query, stands for.
  static Configuration of(const Snapshot &Shown, const Terms &Query);

  Configuration withoutHistory() const { return {Failed, Globals, Atoms, {}}; }
  friend bool operator==(const Configuration &, const Configuration &) = default;
  friend bool operator<(const Configuration &A, const Configuration &B) {
    return std::tie(A.Failed, A.Atoms, A.Globals, A.Fired) <
           std::tie(B.Failed, B.Atoms, B.Globals, B.Fired);
  }
};

using Configurations = std::set<Configuration>;

/// Every result of one step of rule \p Id.
Configurations steps(const Program &Source, RuleId Id, const Configuration &From, Semantics How);
/// Every result of one step.
Configurations steps(const Program &Source, const Configuration &From, Semantics How);

bool breaks(const Configuration &State, const Invariant &Never);

} // namespace chrconf::property
