// Runs queries on the budget of the analysis, and keeps count of what the runs did.
#pragma once

#include "analysis/Context.h"
#include "ir/InOrder.h"
#include "ir/Run.h"

namespace chrconf {

/// One way to run one query.
struct Trial {
  Terms Query;
  ChoicePlan Choices;
  RuleIds RuleOrder; ///< Empty for the order written.
  /// Whether a run that makes the engine's choices lists them, which takes longer.
  bool ListsChoices = false;
};

class Trials {
public:
  explicit Trials(Context &Ctx);

  Context &context() const { return Ctx; }

  /// It throws if the budget is spent.
  Run run(const Trial &Next, RunRequest::Detail Record = RunRequest::Detail::Rules);
  /// Runs a query that the user wrote, with all the budget that is left.
  Run runWhole(const Terms &Query);
  /// The atoms that the Prolog goals \p Goals tell, in order.
  Terms collect(const Terms &Goals);

  bool hasFired(RuleId Id) const { return Fired[Id]; }
  /// Writes the counts of the runs in the written order.
  void account(InOrderResult &Out) const;

private:
  Run submit(const RunRequest &Request);
  void tally(const Run &Done);

  Context &Ctx;
  std::shared_ptr<const Runner> Machine;
  uint64_t Count = 0;
  std::vector<bool> Fired;
  std::vector<UnrunGoal> Unrun;
};

/// \p Goal with a name for each variable.
Term shownGoal(const Term &Goal);
/// \p Done, which is a run of \p Query with its atoms recorded, as a user reads it.
ShownRun shownRun(const Terms &Query, const Run &Done, const Program &Source);

} // namespace chrconf
