#include "analysis/Analyzer.h"

#include "analysis/Assumptions.h"
#include "analysis/Confluence.h"
#include "analysis/DeclaredTypes.h"
#include "analysis/ProgramAnalysis.h"
#include "analysis/order/InOrder.h"
#include "analysis/order/Reliance.h"
#include "analysis/order/Search.h"
#include "analysis/refute/QuerySearch.h"
#include "analysis/repair/Repairs.h"
#include "ir/Run.h"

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

/// Whether the verdict may be shown as a remark that says nothing of a loop.
bool mayGetARemark(const Result &Found, const Program &Source) {
  const auto IsAllowed = [&](const Conflict &C) {
    return Source.allowsConflict(C.First, C.Second);
  };
  if (Found.Proved)
    return Found.Proved->By != Criterion::Local || Found.Proved->assumesTermination();
  return !Source.Declared.AllowedConflicts.empty() &&
         std::all_of(Found.Conflicts.begin(), Found.Conflicts.end(), IsAllowed);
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

  void decideConfluence(Entry &Analysis, Result &Out) {
    ConfluenceResult Found = confluence(Analysis, Config.Allowed);
    if (Found.Proved) {
      Out.Outcome = Verdict::Confluent;
      Out.Assumptions = assumptionsOf(Found, Analysis.Ctx);
    } else if (!Found.Conflicts.empty()) {
      Out.Outcome = Verdict::NotConfluent;
    }
    Out.Proved = std::move(Found.Proved);
    Out.Conflicts = std::move(Found.Conflicts);
    Out.Obstacles = std::move(Found.Obstacles);
    Out.Diagrams = std::move(Found.Diagrams);
    Context &Ctx = Analysis.Ctx;
    if (Out.Outcome == Verdict::Unknown && !Ctx.Source.Declared.ArgumentTypes.empty())
      runOnNewBudget(Ctx, {"within declared types", Ctx.WorkShares.withinTypes()},
                     [&] { proveWithinTypes(Ctx, Analysis.Trace, Out); });
    refuteByQueries(Analysis, Out);
  }

  /// The last try at a verdict, for a program whose source says more than its rules.
  static void refuteByQueries(Entry &Analysis, Result &Out) {
    Context &Ctx = Analysis.Ctx;
    if (Out.Outcome != Verdict::Unknown || !Ctx.Source.FrontEnd.Machine)
      return;
    std::optional<Conflict> Found;
    runOnNewBudget(Ctx, {"search by queries", Ctx.WorkShares.querySearch()},
                   [&] { Found = findConflictByQueries(Analysis.Refute.Applier); });
    if (!Found)
      return;
    // The conflict explains why its rules have no join, and why no criterion applied.
    std::erase_if(Out.Obstacles, [&Found](const Obstacle &O) {
      return O.is<Obstacle::NotDecreasing>() || O.is<Obstacle::NotTerminating>() ||
             (O.Peak && std::minmax(O.Peak->First, O.Peak->Second) ==
                            std::minmax(Found->First, Found->Second));
    });
    Out.Outcome = Verdict::NotConfluent;
    Out.Conflicts.push_back(std::move(*Found));
  }

  /// What the notes on a verdict about confluence offer and warn of.
  void advise(Entry &Analysis, Result &Out) const {
    Context &Ctx = Analysis.Ctx;
    RuleApplier &Applier = Analysis.Refute.Applier;
    if (Config.Repairs) {
      runOnNewBudget(Ctx, {"repairs", Ctx.WorkShares.repairs()}, [&] { addRepairs(Out, Ctx); });
      runOnNewBudget(Ctx, {"reliance on order", Ctx.WorkShares.hint()},
                     [&] { Analysis.FromRuns.ReliesOnOrder = relianceOnOrder(Applier, Out); });
    }
    if (Config.KnownLoops && mayGetARemark(Out, Ctx.Source))
      runOnNewBudget(Ctx, {"endless runs", Ctx.WorkShares.hint()}, [&] {
        Analysis.FromRuns.KnownLoop = findEndlessRun(Applier, inputsOf(Ctx).Set);
      });
  }

  Result analyze(Entry &Analysis) {
    Context &Ctx = Analysis.Ctx;
    Result Out = unknownResult(Ctx.Source);
    const bool InOrder = Config.checksInOrder(Ctx.Source);
    // This comes first, so that its result does not depend on what Z3 was asked for the other.
    if (InOrder)
      Analysis.FromRuns.InOrder = checkInOrder(Analysis.Refute.Applier);
    if (!InOrder || Config.AlwaysConfluence)
      decideConfluence(Analysis, Out);

    for (const CheckAnalysis &Next : CheckAnalyses)
      if (Config.wants(Next.Id))
        runOnNewBudget(Ctx, {Next.Label, (Ctx.WorkShares.*Next.Allowance)()},
                       [&, Run = Next.Run] { Run(Analysis, Out); });
    if (!InOrder)
      advise(Analysis, Out);
    Out.FromRuns = std::make_shared<RunFindings>(Analysis.FromRuns);
    Out.Trace = Analysis.Trace.costs();
    return Out;
  }

  /// The result for a program that can be run, although its rules are \p Unread in part.
  Result onlyRun(Entry &Analysis, std::vector<Obstacle> Unread) const {
    Context &Ctx = Analysis.Ctx;
    Result Out = unknownResult(Ctx.Source);
    Out.Obstacles = std::move(Unread);
    if (Config.checksInOrder(Ctx.Source))
      Analysis.FromRuns.InOrder = checkInOrder(Analysis.Refute.Applier);
    if (Ctx.Source.holdsSets() && (!Config.checksInOrder(Ctx.Source) || Config.AlwaysConfluence))
      refuteByQueries(Analysis, Out);
    for (const CheckAnalysis &Next : CheckAnalyses)
      if (Next.Id == Check::Example && Config.wants(Next.Id))
        runOnNewBudget(Ctx, {Next.Label, (Ctx.WorkShares.*Next.Allowance)()},
                       [&, Run = Next.Run] { Run(Analysis, Out); });
    Out.FromRuns = std::make_shared<RunFindings>(Analysis.FromRuns);
    return Out;
  }

  /// The result for a program that \p Obstacles kept from being analysed at all.
  Result unanalysed(const Program &Source, std::vector<Obstacle> Obstacles) const {
    Result Out = unknownResult(Source);
    Out.Obstacles = std::move(Obstacles);
    if (!Config.checksInOrder(Source))
      return Out;
    DeterminismObstacle Stop{.Form = DeterminismObstacle::Kind::Unread};
    if (const Limit *Reached = std::get_if<Limit>(&Out.Obstacles.front().Why))
      Stop = {.Reached = *Reached};
    Out.FromRuns =
        std::make_shared<RunFindings>(RunFindings{InOrderResult{.Argument = {.StoppedBy = Stop}}});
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
  std::vector<Obstacle> Unread;
  for (const Program::Gap &Missing : Source->Gaps)
    Unread.push_back({Obstacle::Unread{Missing.Reason}});
  const Runner *Machine = Source->FrontEnd.Machine.get();
  if (!Unread.empty() && (Machine == nullptr || !Machine->allowsForGaps()))
    return Impl->unanalysed(*Source, std::move(Unread));
  try {
    Implementation::Entry &Analysis = Impl->entry(Source);
    if (!Analysis.Finished)
      Analysis.Finished =
          Unread.empty() ? Impl->analyze(Analysis) : Impl->onlyRun(Analysis, std::move(Unread));
    return *Analysis.Finished;
  } catch (const LimitReached &Reached) {
    return Impl->unanalysed(*Source, {{Reached.Which}});
  } catch (const std::bad_alloc &) {
    Impl->Programs.clear();
    return Impl->unanalysed(*Source, {{Limit::Memory}});
  }
}

Analyzer::Statistics Analyzer::statistics() const {
  Statistics Totals{.Programs = Impl->Verdicts, .SolverCalls = Impl->Arithmetic.calls()};
  for (const auto &[Source, Analysis] : Impl->Programs)
    Totals.Work += Analysis.Work.spent();
  return Totals;
}

} // namespace chrconf
