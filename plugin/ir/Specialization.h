// A program as it is for the queries whose arguments are narrower than the declarations say.
#pragma once

#include "ir/Program.h"

#include <unordered_map>

namespace chrconf {

/// What a goal that the IR holds only as data may do.
struct GoalTraits {
  bool IsUnknown = false; ///< It may depend on more than its operands, such as the store's order.
  bool Prints = false;
  bool Backtracks = false;  ///< It may leave a choice, or go on after a constraint has failed.
  bool OrdersTerms = false; ///< It may compare unbound variables by their age.
  bool ReadsStore = false;  ///< It may ask whether the store has some atom.
  Symbols Adds;
};

struct Specialization {
  /// It has the same rules, constraints and invariants, in the same order. Its parameters hold in
  /// every state that those queries reach.
  Program Narrowed;
  /// For each `Test`, `Foreign`, `Effect` and `Or` of the rules, in a language that has such goals.
  std::unordered_map<Term, GoalTraits> Goals;
  /// The guards, as written, that may print, bind, add a constraint or cut off other rules.
  std::map<RuleId, Term> ActingGuards;
  bool ArithmeticMayWait = true; ///< If not, an unbound operand ends the run.
};

} // namespace chrconf
