// What a program declares beside its rules: its invariants, inputs and examples, and its hints
// to the checker.
#pragma once

#include "ir/Rule.h"
#include "ir/Symbol.h"

namespace chrconf {

/// A pattern that no state may match. Its variables follow the conventions of a rule's.
struct Invariant {
  Location Loc;
  Terms Atoms;
  Term Guard = Term::boolean(true);
};

/// A declared type of a ground argument that says more than its `Parameter`. Queries keep to it,
/// but the rules may not.
struct ArgumentType {
  Name Of; ///< The constraint.
  uint32_t Arity = 0;
  uint32_t Place = 0;
  Terms Constants; ///< All its values. If there are none, it is the natural numbers.

  bool isNatural() const { return Constants.empty(); }
};

/// A hint that names the steps which join the critical peaks of two rules. Each step may be
/// skipped.
struct Tactic {
  RuleId First = 0;
  RuleId Second = 0;
  std::vector<RuleId> Left;  ///< After `First`.
  std::vector<RuleId> Right; ///< After `Second`.
};

/// The constraints that a query may hold. Only rules add the others.
struct InputSet {
  Symbols Facts;    ///< Their place in a query should not matter.
  Symbols Commands; ///< Their place is meant.

  bool empty() const { return Facts.empty() && Commands.empty(); }
  bool has(const Symbol &S) const { return contains(Facts, S) || contains(Commands, S); }
};

/// A query with the result that its author expects. Its variables are numbered from 0.
struct Example {
  Location Loc;
  Terms Query;    ///< Atoms and `Same` goals; in Prolog, any goals.
  Terms Expected; ///< Atoms and `Same` goals, or the one goal `false`.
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
  bool InOrder = false;
  InputSet Inputs;
  std::vector<Example> Examples;
  std::vector<ArgumentType> ArgumentTypes;
};

} // namespace chrconf
