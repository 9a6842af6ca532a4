// Answers the analysis's questions about concrete goals and queries of one Prolog file.
#pragma once

#include "prolog/lower/Declarations.h"

namespace chrconf::prolog {

class Evaluator final : public SourceEvaluator {
public:
  /// \p Constrains says that a variable of a state may carry a constraint such as `dif`.
  Evaluator(Database Code, Declarations Declared, bool Constrains)
      : Code(std::move(Code)), Declared(std::move(Declared)), Constrains(Constrains) {}

  Term call(const Term &Call) const override;
  Solution solve(const Term &Goal, bool InGuard, VarId FirstFree) const override;
  bool admits(const Term &Atom) const override { return Declared.admits(Atom); }
  std::string fingerprint() const override;

private:
  Database Code;
  Declarations Declared;
  bool Constrains;
};

} // namespace chrconf::prolog
