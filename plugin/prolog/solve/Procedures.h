// What each goal calls: a file's constraints and predicates, and the built-in and library ones.
#pragma once

#include "machine/RuleTable.h"
#include "prolog/solve/WrittenProgram.h"

namespace chrconf::prolog {

class Interpreter;

using Clauses = std::vector<PredicateClause>;
using Arguments = const Terms &;
/// Returns whether the goal succeeds so far. Its arguments may be bound variables.
using Builtin = bool (*)(Interpreter &, Arguments);

struct Procedure {
  enum class Kind : uint8_t {
    Builtin,
    Test,    ///< A built-in predicate that binds nothing, and leaves no goal to run.
    Library, ///< Its clauses call the file's predicates only through `call`.
    Static,
    Dynamic, ///< `Code` holds the clauses that the file writes.
    Constraint,
    Unknown, ///< It may have clauses that were not read.
  };

  Kind Form = Kind::Unknown;
  Builtin Run = nullptr;
  Clauses Code;
  machine::ConstraintId Constraint = 0;
  bool IsOnlyRun = false; ///< Whether it is of `otherLibrary`.
};

class Procedures {
public:
  /// Those that \p Written defines.
  static Procedures of(const WrittenProgram &Written);
  /// Those that every file has.
  static const Procedures &standard();

  /// Null if there is none.
  const Procedure *find(const Symbol &Called) const;

  void add(Name Functor, size_t Arity, Builtin Run);
  void addTest(Name Functor, size_t Arity, Builtin Run);

private:
  std::unordered_map<Symbol, Procedure> All;
};

/// The constraints of \p Written, in the order of their ids.
Symbols constraintsOf(const WrittenProgram &Written);

/// \p Body as Prolog compiles it: a goal that is a variable becomes a `call`. A goal that holds an
/// inexact term becomes one that gives up.
Term compileBody(const Term &Body);

// The families of built-in predicates, in builtins/.
void addControl(Procedures &Table);
void addTermInspection(Procedures &Table);
void addTermOrder(Procedures &Table);
void addNumbers(Procedures &Table);
void addText(Procedures &Table);
void addOutput(Procedures &Table);
void addDatabase(Procedures &Table);
void addCoroutines(Procedures &Table);

} // namespace chrconf::prolog
