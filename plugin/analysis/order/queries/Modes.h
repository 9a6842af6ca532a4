// Guesses which arguments a caller gives values, and which it leaves for the rules to bind.
#pragma once

#include "analysis/order/queries/Definitions.h"
#include "theory/Budget.h"

#include <unordered_map>

namespace chrconf {

enum class ArgumentMode : uint8_t {
  Value,   ///< No rule binds it.
  Result,  ///< Rules bind it, and none looks at it first: a query has a fresh variable there.
  Unknown, ///< Rules both bind and match it, as in a solver: atoms share variables there.
};

class Modes {
public:
  /// \p Authored are the author's own queries, whose arguments outweigh the guess.
  Modes(const Program &Source, const std::vector<Definition> &Definitions,
        const std::vector<Terms> &Authored, Budget &Work);

  ArgumentMode of(const Symbol &Constraint, size_t Index) const;
  /// Whether the author only ever passes variables for that unknown, and no head expects more.
  bool isAlwaysVariable(const Symbol &Constraint, size_t Index) const;
  /// Whether some rule looks atoms up by that argument.
  bool isJoined(const Symbol &Constraint, size_t Index) const {
    return Accesses.at(Constraint)[Index].Joined;
  }

private:
  struct Access {
    bool Read = false;
    bool Written = false;
    bool Joined = false; ///< A rule's head has a pattern there, or a variable that it repeats.
    bool TestedUnbound = false;
    bool NeedsValue = false; ///< A rule's head has a pattern there, or it is an operand.
    bool Fixed = false;      ///< It is declared ground.
    size_t GivenValue = 0;
    size_t GivenFresh = 0;
    size_t GivenShared = 0;
  };

  /// What one definition does with each of its variables.
  struct VariableUses {
    std::vector<size_t> InHeads;
    std::vector<bool> Read;
    std::vector<bool> Written;
    std::vector<bool> Operand;
    std::vector<bool> TestedUnbound;
  };

  Access &at(const Symbol &Callee, size_t Index);
  /// Returns whether it learnt anything new.
  bool read(const Definition &Next);
  VariableUses usesIn(const Definition &Next);
  void readCall(const Term &Goal, VariableUses &Uses);
  static void readEquations(const Definition &Next, VariableUses &Uses);

  std::unordered_map<Symbol, std::vector<Access>> Accesses;
};

} // namespace chrconf
