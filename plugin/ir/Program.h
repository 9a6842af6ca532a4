// A CHR program as a plain value: what every front end makes and every analysis reads.
#pragma once

#include "ir/Dialect.h"
#include "ir/FrontEnd.h"

namespace chrconf {

/// A user's function, translated to a term. `Body` is an expression over the variables 0 to arity -
/// 1. A call within it stands for the paths that were not translated, and is not expanded.
struct Function {
  Name Callee;
  Term Body;                ///< Null if the function is uninterpreted.
  std::string Fingerprint;  ///< For the cache: it changes with the function's behaviour.
  bool IsConstexpr = false; ///< For advice only. It is never stored.
};

struct Module {
  std::shared_ptr<const Program> Source;
  std::vector<RuleId> Rules; ///< Where each rule of `Source` is in the including program.
};

struct Program {
  std::string Label;
  Location Loc;
  Syntax Language = Syntax::Cxx;

  /// These hold the members of all modules too, each once. Every atom's symbol is declared.
  std::vector<Constraint> Constraints;
  std::vector<Rule> Rules;
  std::vector<Function> Functions;
  Annotations Declared;
  FrontEndServices FrontEnd;

  std::vector<Module> Modules; ///< Those included directly.

  /// Why the program could not be read whole. If there is any, it has no proof.
  struct Gap {
    Location Loc;
    std::string Reason;
    enum class Meaning : uint8_t {
      Sets, ///< An atom that is identical to a stored one is not added.
    };
    std::optional<Meaning> Known; ///< What the rules leave unsaid, where that is known.
  };
  std::vector<Gap> Gaps;

  /// Adds the members of \p Source. Modules are identified by address, so a module that arrives
  /// twice, directly or through others, gives its rules once.
  void include(const std::shared_ptr<const Program> &Source);

  const Dialect &dialect() const { return dialectOf(Language); }
  const Constraint *findConstraint(const Term &Atom) const;
  const Function *findFunction(Name Callee) const;
  bool hasPropagation() const;
  /// Whether its only gap is that its store is a set. A counterexample can allow for that.
  bool holdsSets() const { return Gaps.size() == 1 && Gaps[0].Known == Gap::Meaning::Sets; }
  bool allowsConflict(RuleId A, RuleId B) const;
};

} // namespace chrconf
