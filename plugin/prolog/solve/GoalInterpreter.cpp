#include "prolog/solve/GoalInterpreter.h"

#include "prolog/solve/Catalog.h"

namespace chrconf::prolog {

/// The work for one goal, in calls and in the subterms that they visit: a few milliseconds.
static constexpr size_t MaxWork = 50000;
static constexpr size_t MaxNestedRuns = 32;

bool GoalInterpreter::giveUp() {
  Stuck = true;
  return false;
}

bool GoalInterpreter::spend(size_t Work) {
  Spent += Work;
  return Spent > MaxWork ? giveUp() : !Stuck;
}

void GoalInterpreter::setGuardHeads(const Terms &Heads, bool Locked) {
  HeadVariables.resize(Inputs);
  for (const Term &V : variablesOf(Heads))
    HeadVariables[V.id()] = true;
  BindingFails = Locked;
}

Terms GoalInterpreter::posted() const {
  Terms Atoms;
  for (const FallibleStep &P : FallibleSteps)
    if (P.Atom)
      Atoms.push_back(P.Atom);
  return Atoms;
}

GoalInterpreter::FrameId GoalInterpreter::push(Frame::Kind Form, Term Goal, FrameId Next,
                                               size_t Barrier) {
  Frames.push_back({Form, std::move(Goal), Next, Barrier});
  return static_cast<FrameId>(Frames.size() - 1);
}

void GoalInterpreter::pushChoicePoint(FrameId Resume) {
  Choices.push_back({Resume, Trail.size(), FallibleSteps.size()});
}

bool GoalInterpreter::cut(size_t Barrier) {
  if (!FallibleSteps.empty() && FallibleSteps.back().OpenChoices > Barrier)
    return giveUp();
  Choices.resize(Barrier);
  return true;
}

/// Resumes the latest choice above \p Floor.
bool GoalInterpreter::backtrack(size_t Floor) {
  while (Choices.size() > Floor && spend()) {
    const ChoicePoint C = Choices.back();
    Choices.pop_back();
    for (; Trail.size() > C.TrailSize; Trail.pop_back())
      Bindings[Trail.back()] = {};
    FallibleSteps.resize(C.FallibleCount);
    Current = C.Resume;
    if (!C.Dropped &&
        (C.Clauses == nullptr || tryClauses(C.Resume, *C.Clauses, C.Index, C.InLibrary)))
      return true;
  }
  return false;
}

void GoalInterpreter::run(const Term &Goal, const std::function<bool()> &OnSolution) {
  const size_t Floor = Choices.size();
  const FrameId Done = push(Frame::Kind::Done, {}, 0, 0);
  // This choice only undoes the bindings when the solutions run out.
  pushChoicePoint(Done);
  Choices.back().Dropped = true;
  Current = push(Frame::Kind::Goal, Goal, Done, Choices.size());
  while (spend()) {
    if (Current == Done && !OnSolution())
      return;
    if ((Current == Done || !step()) && !backtrack(Floor))
      return;
  }
}

bool GoalInterpreter::findAll(const Term &Goal) {
  if (++NestedRuns > MaxNestedRuns)
    return giveUp();
  const FrameId Next = Current;
  const size_t FallibleCount = FallibleSteps.size();
  Terms Found;
  run(Goal.arg(1), [&] {
    Found.push_back(copy(Goal.arg(0)));
    return FallibleSteps.size() == FallibleCount || giveUp();
  });
  --NestedRuns;
  Current = Next;
  return !Stuck && unifyList(Goal.arg(2), Found);
}

/// Runs `Condition ; Else`, where \p Condition may be an `->` or a `*->`.
bool GoalInterpreter::branch(const Frame &F, const Term &Condition, const Term &Else) {
  const size_t Height = Choices.size();
  pushChoicePoint(push(F.Form, Else, F.Next, F.Barrier));
  if (!isAnyOf(Condition, {"->", "*->"}, 2)) {
    Current = push(F.Form, Condition, F.Next, F.Barrier);
    return true;
  }
  const FrameId Then = push(F.Form, Condition.arg(1), F.Next, F.Barrier);
  const FrameId Commit =
      push(is(Condition, "->", 2) ? Frame::Kind::Cut : Frame::Kind::SoftCut, {}, Then, Height);
  Current = push(F.Form, Condition.arg(0), Commit, Height + 1);
  return true;
}

bool GoalInterpreter::metaCall(const Frame &F, const Term &Goal) {
  const Term Callee = Code.unqualified(resolve(Goal.arg(0)));
  if (!Callee.isCompound())
    return giveUp();
  Terms Args = Callee.args();
  Args.insert(Args.end(), Goal.args().begin() + 1, Goal.args().end());
  Current = push(Frame::Kind::Goal, make(Callee.name(), std::move(Args)), F.Next, Choices.size());
  return true;
}

bool GoalInterpreter::tryClauses(FrameId Call, const std::vector<PredicateClause> &Clauses,
                                 size_t From, bool InLibrary) {
  const Term Goal = Code.unqualified(Frames[Call].Goal);
  const auto MayMatch = [&](const PredicateClause &C) {
    for (size_t I = 0; I < Goal.arity(); ++I) {
      const Term &Pattern = C.Head.arg(I);
      const Term Given = walk(Goal.arg(I));
      if (!Pattern.isVariable() && !Given.isVariable() &&
          (Pattern.isCompound() ? !Given.isCompound() || functorOf(Pattern) != functorOf(Given)
                                : Pattern != Given))
        return false;
    }
    return true;
  };
  const auto NextMatch = [&](size_t Index) {
    while (Index < Clauses.size() && spend() && !MayMatch(Clauses[Index]))
      ++Index;
    return Index;
  };
  const size_t Index = NextMatch(From);
  if (Index == Clauses.size())
    return false;
  const size_t Barrier = Choices.size();
  if (const size_t Later = NextMatch(Index + 1); Later < Clauses.size())
    Choices.push_back({Call, Trail.size(), FallibleSteps.size(), &Clauses, Later, InLibrary});

  const PredicateClause &C = Clauses[Index];
  if (!spend(C.Head.size() + C.Body.size()))
    return false;
  Terms Renamed(C.Variables);
  for (Term &Variable : Renamed)
    Variable = fresh();
  const auto Rename = [&](const Term &Variable) { return Renamed[Variable.id()]; };
  if (!unify(mapVariables(C.Head, Rename), Goal))
    return false;
  Current = push(InLibrary ? Frame::Kind::LibraryGoal : Frame::Kind::Goal,
                 mapVariables(C.Body, Rename), Frames[Call].Next, Barrier);
  return true;
}

bool GoalInterpreter::step() {
  const FrameId Self = Current;
  const Frame F = Frames[Self];
  Current = F.Next;
  if (F.Form == Frame::Kind::Cut)
    return cut(F.Barrier);
  if (F.Form == Frame::Kind::SoftCut) {
    Choices[F.Barrier].Dropped = true;
    return FallibleSteps.size() == Choices[F.Barrier].FallibleCount || giveUp();
  }
  if (F.Goal.isVariable())
    return metaCall(F, make("call", {F.Goal}));
  const Term Goal = Code.unqualified(F.Goal);
  if (!Goal.isCompound())
    return giveUp();

  const Functor Called = functorOf(Goal);
  if (F.Form == Frame::Kind::Goal && Code.defines(Called)) {
    if (Code.Constraints.contains(Called)) {
      FallibleSteps.push_back({Goal, Choices.size()});
      return true;
    }
    if (Code.isOpen(Called) && !Code.AsLoaded.contains(Called))
      return giveUp();
    const auto Own = Code.Predicates.find(Called);
    return Own != Code.Predicates.end() && tryClauses(Self, Own->second, 0, false);
  }

  if (is(Goal, ",", 2)) {
    Current = push(F.Form, Goal.arg(0), push(F.Form, Goal.arg(1), F.Next, F.Barrier), F.Barrier);
    return true;
  }
  if (isAnyOf(Goal, {";", "|"}, 2))
    return branch(F, Goal.arg(0), Goal.arg(1));
  if (isAnyOf(Goal, {"->", "*->"}, 2))
    return branch(F, Goal, make("fail"));
  if (is(Goal, "\\+", 1))
    return branch(F, make("->", {Goal.arg(0), make("fail")}), make("true"));
  if (is(Goal, "!", 0))
    return cut(F.Barrier);
  if (isAnyOf(Goal, {"true", "fail", "false"}, 0))
    return is(Goal, "true", 0);
  if (Goal.arity() > 0 && is(Goal, "call", Goal.arity()))
    return metaCall(F, Goal);
  if (is(Goal, "findall", 3))
    return findAll(Goal);
  for (const auto Family : {&GoalInterpreter::compareTerms, &GoalInterpreter::calculate,
                            &GoalInterpreter::testType, &GoalInterpreter::inspect})
    if (const std::optional<bool> Result = (this->*Family)(Goal))
      return *Result;
  if (isOutput(Goal))
    return true;
  const auto Known = library().Predicates.find(Called);
  return Known != library().Predicates.end() ? tryClauses(Self, Known->second, 0, true) : giveUp();
}

} // namespace chrconf::prolog
