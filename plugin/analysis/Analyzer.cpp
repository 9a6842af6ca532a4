#include "analysis/Analyzer.h"

#include "analysis/Assumptions.h"
#include "analysis/Confluence.h"
#include "analysis/ProgramAnalysis.h"
#include "analysis/repair/Repairs.h"

namespace chrconf {

namespace {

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

/// Runs \p Task on a budget of its own, whatever was spent before.
template <typename Fn>
void runAfresh(Context &Ctx, Share Allowance, Fn Task) {
  Ctx.Work.grant(Allowance.Units);
  Ctx.attempt(Allowance, Task);
}

Result unknown(const Program &Source) {
  return {.History = Source.hasPropagation() ? std::optional(Verdict::Unknown) : std::nullopt};
}

} // namespace

struct Analyzer::Memory {
  struct Entry : ProgramAnalysis {
    using ProgramAnalysis::ProgramAnalysis;
    std::map<Criterion, ConfluenceResult> ByCriterion;
    std::optional<Result> Whole;
  };

  explicit Memory(const Settings &Config) : Config(Config), Arithmetic(Config.SolverBudget) {}

  Entry &entry(const std::shared_ptr<const Program> &Source) {
    return Programs.try_emplace(Source.get(), Source, Config, Arithmetic).first->second;
  }

  const ConfluenceResult &confluence(Entry &Subject, Criterion Allowed) {
    if (const auto Known = Subject.ByCriterion.find(Allowed); Known != Subject.ByCriterion.end())
      return Known->second;
    ++Verdicts;
    const ModuleResults OfModule =
        [this](const std::shared_ptr<const Program> &Inner) -> const ConfluenceResult & {
      return confluence(entry(Inner), Criterion::Auto);
    };
    Subject.Work.grant(Subject.Ctx.Plan.verdict());
    return Subject.ByCriterion[Allowed] =
               checkConfluence(Subject.Ctx, Subject.Refute, Allowed, OfModule);
  }

  Result analyze(Entry &Subject) {
    Context &Ctx = Subject.Ctx;
    ConfluenceResult Found = confluence(Subject, Config.Allowed);
    Result Out = unknown(Ctx.Source);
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

    for (const CheckAnalysis &Next : CheckAnalyses)
      if (Config.wants(Next.Id))
        runAfresh(Ctx, {Next.Label, (Ctx.Plan.*Next.Allowance)()}, [&] { Next.Run(Subject, Out); });
    if (Config.Repairs)
      runAfresh(Ctx, {"repairs", Ctx.Plan.repairs()}, [&] { addRepairs(Out.Conflicts, Ctx); });
    Out.Trace = Subject.Trace.costs();
    return Out;
  }

  const Settings Config;
  Solver Arithmetic;
  std::map<const Program *, Entry> Programs;
  uint64_t Verdicts = 0;
};

Analyzer::Analyzer(const Settings &Config) : Known(std::make_unique<Memory>(Config)) {}
Analyzer::~Analyzer() = default;

Result Analyzer::analyze(const std::shared_ptr<const Program> &Source) {
  if (!Source->Gaps.empty()) {
    Result Out = unknown(*Source);
    for (const Program::Gap &Missing : Source->Gaps)
      Out.Obstacles.push_back({Obstacle::Unread{Missing.Reason}});
    return Out;
  }
  try {
    Memory::Entry &Subject = Known->entry(Source);
    if (!Subject.Whole)
      Subject.Whole = Known->analyze(Subject);
    return *Subject.Whole;
  } catch (const LimitReached &Reached) {
    return {.Obstacles = {{Reached.Which}}};
  } catch (const std::bad_alloc &) {
    Known->Programs.clear();
    return {.Obstacles = {{Limit::Memory}}};
  }
}

Analyzer::Statistics Analyzer::statistics() const {
  Statistics Totals{.Programs = Known->Verdicts, .SolverCalls = Known->Arithmetic.calls()};
  for (const auto &[Source, Subject] : Known->Programs)
    Totals.Work += Subject.Work.spent();
  return Totals;
}

} // namespace chrconf
