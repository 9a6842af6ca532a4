#include "analysis/Analyzer.h"

#include "analysis/Assumptions.h"
#include "analysis/Confluence.h"
#include "analysis/Invariants.h"
#include "analysis/advice/DeadRules.h"
#include "analysis/advice/Loops.h"
#include "analysis/advice/Repairs.h"
#include "analysis/history/History.h"

namespace chrconf {

/// The analysis of one program. Its parts refer to each other, so it stays where it is.
struct Study {
  Study(std::shared_ptr<const Program> Subject, const Settings &Config, Solver &Arithmetic)
      : Source(std::move(Subject)), Work(Context::allowance(Config, Source->Rules.size())),
        Ctx(*Source, Config, Arithmetic, Work), Refute(Ctx),
        Broken(checkInvariants(Ctx, Refute, Witnesses::Wanted)) {}

  std::shared_ptr<const Program> Source;
  Budget Work;
  Context Ctx;
  Refuter Refute;
  std::vector<BrokenInvariant> Broken;
  std::map<Criterion, Findings> Known;
  std::optional<Result> Whole;
};

namespace {

/// Runs a check on a budget of its own, so that none depends on which others are switched on.
template <typename Fn>
void runCheck(Study &S, uint64_t Parts, Fn Check) {
  S.Work.grant(Context::allowance(S.Ctx.Config, S.Source->Rules.size()) / Parts);
  S.Work.attempt(S.Work.left(), Check);
}

void addHistory(Study &S, Result &Out) {
  const std::vector<Rule> &All = S.Source->Rules;
  if (std::none_of(All.begin(), All.end(), std::mem_fn(&Rule::isPropagation)))
    return;
  Out.History = Verdict::Unknown;
  if (!S.Ctx.Config.History)
    return;
  // Two final states that are reached without propagation are final under a history too.
  const auto CarriesOver = [&All](const Conflict &C) {
    const auto Propagates = [&All](const Step &Taken) { return All[Taken.Rule].isPropagation(); };
    return C.Why == Conflict::Evidence::FinalStates &&
           std::none_of(C.Left.begin(), C.Left.end(), Propagates) &&
           std::none_of(C.Right.begin(), C.Right.end(), Propagates);
  };
  runCheck(S, 40, [&] {
    if (Out.Proved && survivesHistory(*Out.Proved, S.Ctx))
      Out.History = Verdict::Confluent;
    else
      Out.HistoryConflicts = findHistoryConflicts(S.Ctx, S.Refute);
  });
  if (const auto Plain = std::find_if(Out.Conflicts.begin(), Out.Conflicts.end(), CarriesOver);
      Out.HistoryConflicts.empty() && Plain != Out.Conflicts.end())
    Out.HistoryConflicts = {*Plain};
  if (!Out.HistoryConflicts.empty())
    Out.History = Verdict::NotConfluent;
}

void addAdvice(Study &S, Result &Out) {
  const Settings &Config = S.Ctx.Config;
  if (Config.DeadRules)
    runCheck(S, 20, [&] { Out.DeadRules = findDeadRules(S.Ctx); });
  if (Config.Loops)
    runCheck(S, 20, [&] { Out.Loops = findLoops(S.Ctx, S.Refute); });
  if (Config.Repairs)
    runCheck(S, 10, [&] { addRepairs(Out.Conflicts, S.Ctx); });
}

Result unread(const Program &Source) {
  Result Out;
  for (const Program::Gap &Missing : Source.Gaps)
    Out.Obstacles.push_back({.Form = Obstacle::Kind::Unread, .Detail = Missing.Reason});
  if (std::any_of(Source.Rules.begin(), Source.Rules.end(), std::mem_fn(&Rule::isPropagation)))
    Out.History = Verdict::Unknown;
  return Out;
}

} // namespace

struct Analyzer::Session {
  explicit Session(const Settings &Config) : Config(Config), Arithmetic(Config.SolverBudget) {}

  Study &study(const std::shared_ptr<const Program> &Source) {
    return Studies.try_emplace(Source.get(), Source, Config, Arithmetic).first->second;
  }

  const Findings &findings(Study &S, Criterion Allowed) {
    if (const auto Entry = S.Known.find(Allowed); Entry != S.Known.end())
      return Entry->second;
    ++Programs;
    const ModuleFindings OfModule =
        [this](const std::shared_ptr<const Program> &Inner) -> const Findings & {
      return findings(study(Inner), Criterion::Auto);
    };
    S.Work.grant(Context::allowance(Config, S.Source->Rules.size()));
    return S.Known[Allowed] = checkConfluence(S.Ctx, S.Refute, Allowed, OfModule);
  }

  Result analyze(Study &S) {
    Findings Found = findings(S, Config.Allowed);
    Result Out;
    if (Found.Proved) {
      Out.Outcome = Verdict::Confluent;
      Out.Assumptions = assumptionsOf(Found, S.Ctx);
    } else if (!Found.Conflicts.empty()) {
      Out.Outcome = Verdict::NotConfluent;
    }
    Out.Proved = std::move(Found.Proved);
    Out.Conflicts = std::move(Found.Conflicts);
    Out.Obstacles = std::move(Found.Obstacles);
    Out.Diagrams = std::move(Found.Diagrams);
    Out.BrokenInvariants = S.Broken;
    addHistory(S, Out);
    addAdvice(S, Out);
    return Out;
  }

  const Settings Config;
  Solver Arithmetic;
  std::map<const Program *, Study> Studies;
  uint64_t Programs = 0;
};

Analyzer::Analyzer(const Settings &Config) : State(std::make_unique<Session>(Config)) {}
Analyzer::~Analyzer() = default;

Result Analyzer::analyze(const std::shared_ptr<const Program> &Source) {
  if (!Source->Gaps.empty())
    return unread(*Source);
  try {
    Study &S = State->study(Source);
    if (!S.Whole)
      S.Whole = State->analyze(S);
    return *S.Whole;
  } catch (const LimitReached &Reached) {
    return {.Obstacles = {limitObstacle(Reached.Limit)}};
  } catch (const std::bad_alloc &) {
    State->Studies.clear();
    return {.Obstacles = {limitObstacle("memory")}};
  }
}

Analyzer::Statistics Analyzer::statistics() const {
  Statistics Totals{.Programs = State->Programs, .SolverCalls = State->Arithmetic.calls()};
  for (const auto &[Source, S] : State->Studies)
    Totals.Work += S.Work.spent();
  return Totals;
}

} // namespace chrconf
