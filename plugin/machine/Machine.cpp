#include "machine/Machine.h"

#include "machine/Scoped.h"

namespace chrconf::machine {

/// Bounds the memory of a run, whatever work it is allowed.
static constexpr size_t MaxFrames = size_t{1} << 21U;

Machine::Machine(const RuleTable &Table, const RunRequest &Request, Language &Goals)
    : Table(Table), Request(Request), Goals(Goals),
      Work(std::min(Request.MaxWork, UINT64_MAX / (2 * cost::Unit)) * cost::Unit),
      Atoms(Table.constraints().size(), Work), Variables(Goals, Atoms, Work),
      Loops(*this, Table.constraints().size()) {}

Run Machine::run() {
  try {
    solveQuery();
    Result.How = Run::Ending::Finished;
    Result.Work = Work.spent();
  } catch (const Stop &Early) {
    // Values that grow for ever may overflow, or become too large, before the loop is noticed.
    if (Early.How == Run::Ending::Endless || Loops.certify()) {
      Result.How = Run::Ending::Endless;
    } else {
      Result.How = Early.How;
      Result.Culprit = Early.Culprit;
      Result.CulpritRule = Early.Rule;
    }
    Result.Work = Work.spent() + cost::Stop;
  }
  Result.Work = (Result.Work + Loops.work()) / cost::Unit;
  return std::move(Result);
}

void Machine::solveQuery() {
  constexpr size_t UsualFrames = 64;
  Work.spend(cost::Start + Table.constraints().size() / 4);
  Frames.reserve(UsualFrames);
  reorderOccurrences();
  Variables.adopt(Request.Query);
  const VarId QueryVariables = Variables.size();
  const FrameId Done = push({.Form = Frame::Kind::Done});
  for (size_t I = Request.Query.size(); I-- > 0;) {
    From.QueryGoal = static_cast<uint32_t>(I);
    push({.Goal = Request.Query[I]});
  }
  while (solve(Done, 0)) {
    Loops.leaveFor(Done);
    recordAnswer(QueryVariables);
    if (Request.OnlyCollects || !backtrack(0))
      return;
  }
}

bool Machine::solve(FrameId Done, uint32_t Floor) {
  while (true) {
    try {
      while (Continuation != Done)
        if (!step() && !backtrack(Floor))
          return false;
      return true;
    } catch (const Stop &Early) {
      if (!Early.Ball || !Goals.recover(Early))
        throw;
      Work.spend(cost::Stop);
      scheduleWaking();
    }
  }
}

bool Machine::step() {
  Work.spend(cost::Step);
  Running = Continuation;
  Loops.leaveFor(Running);
  const Frame Next = Frames[Running];
  Continuation = Next.Next;
  From = {Next.Rule, Next.QueryGoal};
  if (Next.Form == Frame::Kind::Activate)
    activate(Next);
  else if (!(Next.Form == Frame::Kind::Wake ? wakeNext(Next) : Goals.call(Next)))
    return false;
  scheduleWaking();
  return true;
}

bool Machine::holds(const Term &Goal) {
  const Scoped KeepRunning(Running, Running);
  const Scoped KeepContinuation(Continuation, Continuation);
  const Scoped KeepOrigin(From, From);
  const uint32_t Floor = choicePoints();
  const FrameId Done = push({.Form = Frame::Kind::Done});
  push({.Goal = Goal, .Barrier = Floor});
  const bool Solved = solve(Done, Floor);
  cut(Floor);
  Frames.resize(Done);
  return Solved;
}

FrameId Machine::push(Frame Next) {
  Meter::require(Frames.size() < MaxFrames);
  Next.Next = Continuation;
  Next.Rule = From.Rule;
  Next.QueryGoal = From.QueryGoal;
  Continuation = static_cast<FrameId>(Frames.size());
  Frames.push_back(std::move(Next));
  return Continuation;
}

Machine::Mark Machine::mark() const {
  return {Variables.mark(), Atoms.mark(), Frames.size(), Lists.size(), choicePoints()};
}

void Machine::undo(const Mark &To) {
  Variables.undo(To.Variables);
  Atoms.undo(To.Atoms);
  Frames.resize(To.Frames);
  Loops.leaveFor(To.Frames);
  Lists.resize(To.Lists);
  ChoicePoints.resize(To.ChoicePoints);
}

void Machine::pushChoicePoint(FrameId Resume) {
  Work.spend(cost::Step);
  ChoicePoints.push_back({mark(), Resume});
}

void Machine::unwindTo(uint32_t Index) {
  const ChoicePoint Back = ChoicePoints[Index];
  undo(Back.State);
  Continuation = Back.Resume;
}

bool Machine::backtrack(uint32_t Floor) {
  for (uint32_t Index = choicePoints(); Index-- > Floor;) {
    if (!ChoicePoints[Index].IsDisabled) {
      unwindTo(Index);
      return true;
    }
  }
  return false;
}

void Machine::emit(Term Effect) {
  if (!LooksAhead)
    Result.Effects.push_back(std::move(Effect));
}

void Machine::stop(Run::Ending How, const Term &Culprit, Term Ball) {
  throw Stop{How, Culprit ? Variables.resolve(Culprit) : Culprit, From.Rule, std::move(Ball)};
}

Terms Machine::resolvedStore() {
  Terms All;
  for (const AtomId Id : Atoms.living())
    All.push_back(Variables.resolve(Atoms[Id].Value));
  return All;
}

void Machine::recordAnswer(VarId QueryVariables) {
  Meter::require(Result.Answers.size() < Request.MaxAnswers);
  Run::Answer Found{resolvedStore()};
  for (VarId Id = 0; Id < QueryVariables; ++Id)
    Found.Values.push_back(Variables.resolve(Variables.variable(Id)));
  for (const AtomId Id : Atoms.living(Atoms.waiting()))
    if (Term Shown = Goals.describeWaiting(Variables.resolve(Atoms[Id].Value)))
      Found.Waiting.push_back(std::move(Shown));
  Result.Answers.push_back(std::move(Found));
}

} // namespace chrconf::machine
