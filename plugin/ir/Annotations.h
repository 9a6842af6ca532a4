// What a program declares beside its rules: its invariants, and its hints to the checker.
#pragma once

#include "ir/Rule.h"

namespace chrconf {

/// A pattern that no state may match. Its variables follow the conventions of a rule's.
struct Invariant {
  Location Loc;
  Terms Atoms;
  Term Guard = Term::boolean(true);
};

/// A hint that names the steps which join the critical peaks of two rules. Each step may be
/// skipped.
struct Tactic {
  RuleId First = 0;
  RuleId Second = 0;
  std::vector<RuleId> Left;  ///< After `First`.
  std::vector<RuleId> Right; ///< After `Second`.
};

/// Whatever must handle every member unpacks this record with a structured binding. A new member
/// is then a compile error at each of those places.
struct Annotations {
  std::vector<Invariant> Invariants;
  std::vector<std::vector<RuleId>> Orders; ///< Each greatest first.
  std::vector<Tactic> Tactics;
  std::vector<std::pair<RuleId, RuleId>> AllowedConflicts;
  /// The rules marked inductive that `assume_terminating` covers.
  std::vector<RuleId> AssumedTerminating;
  bool AssumeConfluent = false;
};

} // namespace chrconf
