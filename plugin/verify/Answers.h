// An evaluator's answers as data. A file cannot run a C++ function or a Prolog goal, so it holds
// what they gave, and the verifier takes that on trust.
#pragma once

#include "ir/Program.h"

namespace chrconf::verify {

class Answers : public SourceEvaluator {
public:
  /// Puts each new question to the evaluator of \p Source, and keeps the answer.
  static std::shared_ptr<Answers> recording(const Program &Source);
  /// Gives only the answers in \p Stored, which comes from `stored()`. Null if that is malformed.
  static std::shared_ptr<Answers> replaying(const Terms &Stored, Syntax Language);

  Term call(const Term &Call) const override;
  Solution solve(const Term &Goal, bool InGuard, VarId FirstFree) const override;
  bool admits(const Term &Atom) const override;

  Terms stored() const;
  /// One line for each answer.
  std::vector<std::string> describe() const;

private:
  template <typename Fn>
  Term answer(const Term &Question, Fn Ask) const;

  Syntax Language = Syntax::Cxx;
  std::shared_ptr<const SourceEvaluator> Real; ///< Null when replaying.
  mutable std::map<Term, Term> Known;
};

} // namespace chrconf::verify
