#include "analysis/Analyzer.h"

#include "analysis/Assumptions.h"
#include "analysis/Confluence.h"
#include "analysis/ProgramAnalysis.h"
#include "analysis/repair/Repairs.h"

namespace chrconf {

namespace {

/// The columns of `Checks.def` that say how to run a check.
struct CheckAnalysis {
  Check Id;
  const char *Label;
  void (*Run)(ProgramAnalysis &, Result &);
  uint64_t (Shares::*Allowance)() const;
};

constexpr CheckAnalysis CheckAnalyses[] = {
#define CHECK(Id, Label, About, Analysis, Share, ...) {Check::Id, Label, Analysis, &Shares::Share},
#include "ir/Checks.def"
};

/// Runs \p Task on a new budget, so that it does not depend on what earlier tasks spent.
template <typename Fn>
void runOnNewBudget(Context &Ctx, Share Allowance, Fn Task) {
  Ctx.Work.grant(Allowance.Units);
  Ctx.attempt(Allowance, Task);
}

Result unknownResult(const Program &Source) {
  return {.History = Source.hasPropagation() ? std::optional(Verdict::Unknown) : std::nullopt};
}

} // namespace

/// The solver, and what has been worked out so far for each program.
struct Analyzer::Implementation {
  struct Entry : ProgramAnalysis {
    using ProgramAnalysis::ProgramAnalysis;
    std::map<Criterion, ConfluenceResult> ByCriterion;
    std::optional<Result> Finished;
  };

  explicit Implementation(const Settings &Config)
      : Config(Config), Arithmetic(Config.SolverBudget) {}

  Entry &entry(const std::shared_ptr<const Program> &Source) {
    return Programs.try_emplace(Source.get(), Source, Config, Arithmetic).first->second;
  }

  const ConfluenceResult &confluence(Entry &Analysis, Criterion Allowed) {
    if (const auto Cached = Analysis.ByCriterion.find(Allowed);
        Cached != Analysis.ByCriterion.end())
      return Cached->second;
    ++Verdicts;
    const ModuleResults OfModule =
        [this](const std::shared_ptr<const Program> &Inner) -> const ConfluenceResult & {
      return confluence(entry(Inner), Criterion::Auto);
    };
    Analysis.Work.grant(Analysis.Ctx.WorkShares.verdict());
    return Analysis.ByCriterion[Allowed] =
               checkConfluence(Analysis.Ctx, Analysis.Refute, Allowed, OfModule);
  }

  Result analyze(Entry &Analysis) {
    Context &Ctx = Analysis.Ctx;
    ConfluenceResult Found = confluence(Analysis, Config.Allowed);
    Result Out = unknownResult(Ctx.Source);
    if (Found.Proved) {
      Out.Outcome = Verdict::Confluent;
      Out.Assumptions = assumptionsOf(Found, Ctx);
    } else if (!Found.Conflicts.empty()) {
      Out.Outcome = Verdict::NotConfluent;
    }
    Out.Proved = std::move(Found.Proved);
    Out.Conflicts = std::move(Found.Conflicts);
    Out.Obstacles = std::move(Found.Obstacles);
    Out.Diagrams = std::move(Found.Diagrams);

    if (Config.checksInOrder(Ctx.Source)) {
      Ctx.Work.grant(Ctx.WorkShares.verdict());
      const ProgramInputs Inputs = inputsOf(Ctx);
      Analysis.FromRuns.InOrder = {.Inputs = Inputs.Set, .InputsFrom = Inputs.From};
    }

    for (const CheckAnalysis &Next : CheckAnalyses)
      if (Config.wants(Next.Id))
        runOnNewBudget(Ctx, {Next.Label, (Ctx.WorkShares.*Next.Allowance)()},
                       [&, Run = Next.Run] { Run(Analysis, Out); });
    if (Config.Repairs)
      runOnNewBudget(Ctx, {"repairs", Ctx.WorkShares.repairs()},
                     [&] { addRepairs(Out.Conflicts, Ctx); });
    Out.FromRuns = std::make_shared<RunFindings>(Analysis.FromRuns);
    Out.Trace = Analysis.Trace.costs();
    return Out;
  }

  const Settings Config;
  Solver Arithmetic;
  std::map<const Program *, Entry> Programs;
  uint64_t Verdicts = 0;
};

Analyzer::Analyzer(const Settings &Config) : Impl(std::make_unique<Implementation>(Config)) {}
Analyzer::~Analyzer() = default;

Result Analyzer::analyze(const std::shared_ptr<const Program> &Source) {
  if (!Source->Gaps.empty()) {
    Result Out = unknownResult(*Source);
    for (const Program::Gap &Missing : Source->Gaps)
      Out.Obstacles.push_back({Obstacle::Unread{Missing.Reason}});
    return Out;
  }
  try {
    Implementation::Entry &Analysis = Impl->entry(Source);
    if (!Analysis.Finished)
      Analysis.Finished = Impl->analyze(Analysis);
    return *Analysis.Finished;
  } catch (const LimitReached &Reached) {
    return {.Obstacles = {{Reached.Which}}};
  } catch (const std::bad_alloc &) {
    Impl->Programs.clear();
    return {.Obstacles = {{Limit::Memory}}};
  }
}

Analyzer::Statistics Analyzer::statistics() const {
  Statistics Totals{.Programs = Impl->Verdicts, .SolverCalls = Impl->Arithmetic.calls()};
  for (const auto &[Source, Analysis] : Impl->Programs)
    Totals.Work += Analysis.Work.spent();
  return Totals;
}

} // namespace chrconf
