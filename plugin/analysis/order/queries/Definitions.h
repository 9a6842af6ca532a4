// Rules and Prolog clauses in one plain form: heads, and a flat list of what their goals do with
// their operands. The guesses about sorts and modes read this, and need not know the language.
#pragma once

#include "ir/Program.h"

namespace chrconf {

struct GoalUse {
  enum class Kind : uint8_t {
    Call,        ///< `Left` is an atom, or a call of a predicate.
    Unify,       ///< A body makes `Left` and `Right` equal.
    TestEqual,   ///< They are tested for being equal or different.
    Order,       ///< They are compared in some order other than that of numbers.
    Compare,     ///< They are compared as numbers, by `Relation`.
    Assign,      ///< `Left` gets the value of the expression `Right`.
    Evaluate,    ///< `Left` is an expression.
    TestNumber,  ///< Of `Left`.
    TestUnbound, ///< Whether `Left` is a variable, or is ground.
  };

  Kind Form = Kind::Call;
  Term Left;
  Term Right;
  Op Relation = Op::Eq;
};

struct Definition {
  Terms Heads;
  size_t KeptCount = 0;
  VarId Variables = 0;
  std::vector<GoalUse> Uses;
  bool IsRule = false;
};

/// The rules in order, and then the file's own clauses.
std::vector<Definition> definitionsOf(const Program &Source);

/// How a library predicate uses its arguments, with a letter for each: `E` for an element, `L` for
/// a list of elements, `N` for a number and `S` for a list of numbers. A result has its letter in
/// lower case. It is empty for any other predicate.
std::string_view librarySignature(const Symbol &Predicate);

} // namespace chrconf
