// The atoms that a program's inputs may lead to, as patterns in which `_` stands for anything. It
// follows constants and constructors through the rules, and takes every guard to hold.
#pragma once

#include "analysis/Context.h"

#include <deque>

namespace chrconf {

using AtomPatterns = std::unordered_map<Symbol, Terms>;

Term wildcard();
Term anyAtomOf(const Symbol &S);
/// \p T with `_` for each expression, and for each variable that has no value in \p Values.
Term patternOf(const Term &T, const Bindings &Values = {});
/// The patterns of what rule \p Id may add, whichever atoms it fires on.
Terms mayAdd(const Program &Source, RuleId Id);

class ReachedAtoms {
public:
  /// \p Index holds all rules.
  ReachedAtoms(Context &Ctx, const RuleIndex &Index, const Terms &Inputs);

  const AtomPatterns &atoms() const { return Present; }
  /// The heads of rule \p Id that none of the atoms matches.
  const Terms &lacking(RuleId Id) const { return Rules[Id].Lacking; }

private:
  struct RuleState {
    Terms Lacking;
    std::unordered_map<VarId, Terms> Values; ///< The patterns that a head has given each variable.
  };

  bool offer(RuleId Id, const Term &Atom);
  static bool record(const Term &Part, const Term &Pattern, RuleState &State);
  void fire(RuleId Id);

  Context &Ctx;
  std::vector<RuleState> Rules;
  AtomPatterns Present;
  std::deque<Term> Pending;
};

} // namespace chrconf
