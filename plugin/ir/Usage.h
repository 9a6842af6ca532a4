// How the code around a program's rules uses them. Inputs and their values are inferred from it.
#pragma once

#include "ir/Rule.h"
#include "ir/Symbol.h"

#include <map>

namespace chrconf {

struct Usage {
  /// The constraints that code outside the rules adds. In C++ they are those that the translation
  /// unit tells. In a Prolog module that exports constraints, they are those, and the ones that its
  /// exported predicates and directives call. In other Prolog files, they are the ones that
  /// directives and clauses call, but for the clauses that only the rules use.
  Symbols Called;
  /// Whether `Called` comes from a module's exports, so that no caller can add anything else.
  bool IsExported = false;

  /// Sequences of goals as the author calls them: a `tell`, a directive, the body of a clause, a
  /// query in a comment. Each numbers its variables from 0. An argument whose value is not known
  /// is a variable; in C++ it is a ground one unless the caller may pass an unbound term.
  std::vector<Terms> Queries;
  /// A Prolog file's own clauses, each as `:-(Head, Body)` with its variables numbered from 0.
  Terms Clauses;

  /// The constraints that a rule may add through the Prolog predicates that it calls.
  std::map<RuleId, Symbols> AddedByPredicates;
  /// Whether a goal that is only known at run time, or a file that was not read, may add others.
  bool HasUnknownCalls = false;
};

/// A use of CHR that its compiler refuses, or that does not mean what it seems to.
struct Misuse {
  enum class Kind : uint8_t {
    UndeclaredHead,    ///< `Declared` is a declaration with a similar name or other arity, or null.
    ConstraintInGuard, ///< `Declared` is null, or the guard's goal that leads to `Atom`.
    BrokenMode,        ///< `Declared` is the mode of `Argument`.
    BrokenType,        ///< `Declared` is the type of `Argument`.
  };

  Kind Form = Kind::UndeclaredHead;
  RuleId Rule = 0;
  Term Atom;
  uint32_t Argument = 0;
  Term Declared;
};

} // namespace chrconf
