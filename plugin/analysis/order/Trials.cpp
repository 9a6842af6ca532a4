#include "analysis/order/Trials.h"

#include "analysis/order/Outcome.h"
#include "analysis/run/Machine.h"
#include "analysis/state/State.h"
#include "theory/Conditions.h"

namespace chrconf {

Trials::Trials(Context &Ctx) : Ctx(Ctx), Machine(runnerFor(Ctx)), Fired(Ctx.Source.Rules.size()) {}

Run Trials::submit(const RunRequest &Request) {
  constexpr uint64_t StartCost = 100;
  Ctx.Work.spend(StartCost);
  Run Done = Machine->run(Request);
  if (!Request.OnlyCollects && Request.RuleOrder.empty())
    tally(Done);
  Ctx.Work.spend(Done.Work);
  return Done;
}

Run Trials::run(const Trial &Next, RunRequest::Detail Record) {
  const bool Chooses =
      !Next.Choices.Taken.empty() || Next.Choices.Rest != ChoicePlan::Policy::First;
  RunRequest Request{Next.Query, Next.Choices, Chooses || Next.ListsChoices, Next.RuleOrder};
  Request.Record = Record;
  Request.MaxFirings += static_cast<uint32_t>(Ctx.Source.Rules.size());
  // A run that is replayed with more detail must still come to its end.
  Request.MaxWork = Ctx.WorkShares.oneRun() * (Record == RunRequest::Detail::Rules ? 1 : 4);
  return submit(Request);
}

Run Trials::runWhole(const Terms &Query) {
  constexpr uint32_t MaxFirings = 100000;
  return submit({.Query = Query,
                 .SeeksChoices = false,
                 .MaxFirings = MaxFirings,
                 .MaxWork = Ctx.Work.left() / 10 * 9,
                 .Record = RunRequest::Detail::Atoms});
}

Terms Trials::collect(const Terms &Goals) {
  const Run Done = submit(
      {.Query = Goals, .MaxAnswers = 1, .MaxWork = Ctx.WorkShares.oneRun(), .OnlyCollects = true});
  return Done.Answers.empty() ? Terms() : Done.Answers.front().Store;
}

void Trials::tally(const Run &Done) {
  constexpr size_t MaxGoals = 16;
  ++Count;
  for (const Run::Firing &Step : Done.Firings)
    Fired[Step.Rule] = true;
  if (Done.How != Run::Ending::Stuck || !Done.Culprit)
    return;
  const auto Known = std::find_if(Unrun.begin(), Unrun.end(), [&Done](const UnrunGoal &Old) {
    return Symbol(Old.Goal) == Done.Culprit;
  });
  if (Known != Unrun.end())
    ++Known->Runs;
  else if (Unrun.size() < MaxGoals)
    Unrun.push_back({shownGoal(Done.Culprit), Done.CulpritRule, 1});
}

void Trials::account(InOrderResult &Out) const {
  Out.Runs = Count;
  for (RuleId Id = 0; Id < Fired.size(); ++Id)
    if (Fired[Id])
      Out.Fired.push_back(Id);
  Out.Unrun = Unrun;
  std::stable_sort(Out.Unrun.begin(), Out.Unrun.end(),
                   [](const UnrunGoal &A, const UnrunGoal &B) { return A.Runs > B.Runs; });
}

Term shownGoal(const Term &Goal) { return Namer(State()).name(Goal); }

ShownRun shownRun(const Terms &Query, const Run &Done, const Program &Source) {
  constexpr size_t MaxShown = 200;
  Terms Globals = variablesOf(Query);
  std::sort(Globals.begin(), Globals.end(),
            [](const Term &A, const Term &B) { return A.id() < B.id(); });
  const VarId FirstLocal = Globals.empty() ? 0 : Globals.back().id() + 1;
  Namer Names({.Globals = Globals, .FirstLocal = FirstLocal});

  ShownRun Shown{.Query = Names.name(Query), .Length = static_cast<uint32_t>(Done.Firings.size())};
  for (size_t I = 0; Done.How == Run::Ending::Finished && I < Done.Answers.size(); ++I) {
    const auto &[Store, Values, Waiting] = Done.Answers[I];
    State Final{.Atoms = Store, .Constraints = Waiting};
    for (const Term &V : Globals)
      Final.Globals.push_back(Values[V.id()]);
    // Sorted stores are easier to compare by eye.
    std::stable_sort(Final.Atoms.begin(), Final.Atoms.end(), [](const Term &A, const Term &B) {
      return Symbol(A) == B ? A < B : Symbol(A) < B;
    });
    Shown.Answers.push_back(Names.snapshot(Final));
  }
  for (size_t I = 0; I < std::min(Done.Firings.size(), MaxShown); ++I)
    Shown.Firings.push_back({Done.Firings[I].Rule, Names.name(Done.Firings[I].Atoms)});
  if (Source.Language == Syntax::Cxx)
    Shown.Effects = Names.name(Done.Effects);
  else
    for (const std::string &Line : printedLines(Done.Effects))
      Shown.Effects.push_back(Term::string(Line));
  Shown.Effects.resize(std::min(Shown.Effects.size(), MaxShown));
  return Shown;
}

} // namespace chrconf
