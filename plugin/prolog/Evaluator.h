// Answers the analysis's questions about concrete goals and queries of one Prolog file.
#pragma once

#include "ir/Run.h"
#include "prolog/solve/Procedures.h"

#include <mutex>

namespace chrconf::prolog {

class Evaluator final : public SourceEvaluator {
public:
  struct Setting {
    bool Constrains = false;      ///< A variable of a state may carry a constraint such as `dif`.
    bool HasWholeLibrary = false; ///< As in `GoalInterpreter::Setting`.
  };

  /// \p Sentences are the file's, but for its clauses. They are part of the fingerprint, since runs
  /// and rereadings tell apart some texts that give the same rules.
  Evaluator(std::shared_ptr<const WrittenProgram> Written, Setting Allows, Terms Sentences)
      : Written(std::move(Written)), Allows(Allows), Sentences(std::move(Sentences)) {}

  Term call(const Term &Call) const override;
  Solution solve(const Term &Goal, bool InGuard, VarId FirstFree) const override;
  bool admits(const Term &Atom) const override { return Written->Declared.admits(Atom); }
  std::string fingerprint() const override;

private:
  /// What the first goal to be solved prepares.
  struct Prepared {
    Procedures Own;
    machine::RuleTable NoRules;
  };

  /// The variables of \p Goal are those below \p Variables. A guard has one answer at most.
  Run run(Term Goal, VarId Variables, bool InGuard) const;

  std::shared_ptr<const WrittenProgram> Written;
  Setting Allows;
  Terms Sentences;
  mutable std::once_flag Preparing;
  mutable std::unique_ptr<const Prepared> File;
};

} // namespace chrconf::prolog
