// Guesses what belongs in each argument, from how the rules use the values that flow through it.
// A wrong guess costs only a counterexample that is not found.
#pragma once

#include "analysis/state/DisjointSets.h"
#include "analysis/state/Symbol.h"

namespace chrconf {

struct ArgumentUse {
  bool Numeric = false; ///< It is an operand of arithmetic.
  bool Foreign = false; ///< It goes to a Prolog predicate.
  Terms Samples;        ///< Values of its declared type.
  Terms Patterns;       ///< The terms that the rules put there, or compare it with.
};

class ArgumentUses {
public:
  explicit ArgumentUses(const Program &Source);

  /// The argument \p Index of an atom or a constructor.
  const ArgumentUse &at(const Term &Parent, size_t Index);

private:
  void addSamples(const Constraint &Declared);
  void addSample(size_t Class, const Term &Sample);
  size_t position(const Symbol &Parent, size_t Index);
  size_t classOf(const Term &Variable) const { return FirstOfRule + Variable.id(); }
  size_t newClass();
  void put(size_t Class, const Term &T);
  void relate(const Term &A, const Term &B);
  void walk(const Term &T);
  void walkProlog(const Term &Goal);
  void markOperands(const Term &Expression);

  const Program &Source;
  /// Argument positions and variables are in one class if a value can flow between them.
  DisjointSets Flows;
  std::vector<ArgumentUse> Known;
  std::unordered_map<Symbol, size_t> Positions;
  size_t FirstOfRule = 0; ///< The class of variable 0 in the rule that is being read.
};

} // namespace chrconf
