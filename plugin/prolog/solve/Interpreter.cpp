// Calls, clauses, cuts and errors.

#include "prolog/solve/Interpreter.h"

#include "prolog/solve/Catalog.h"

#include <algorithm>

namespace chrconf::prolog {

using machine::Frame;

void Interpreter::enter(const Term &Goal) {
  Present = Goal;
  IsInLibrary = false;
  Caller = M.running();
  Barrier = M.choicePoints();
}

bool Interpreter::call(const Frame &Next) {
  const auto What = static_cast<Task>(Next.Tag);
  Present = Next.Goal;
  IsInLibrary = What == Task::LibraryGoal || What == Task::LibraryRetry;
  Caller = IsInLibrary ? Next.Subject : M.running();
  Barrier = Next.Barrier;
  switch (What) {
  case Task::Goal:
  case Task::LibraryGoal:
    return callGoal();
  case Task::Retry:
  case Task::LibraryRetry:
    return tryClauses(*Retried[Next.Cursor], Next.Index, IsInLibrary);
  case Task::Cut:
    return cut();
  case Task::SoftCut:
    noteCommit(Barrier);
    M.disable(Barrier);
    return true;
  case Task::EndCatch:
    if (M.choicePoints() == Barrier + 1)
      M.cut(Barrier);
    return true;
  case Task::Gather:
    noteCommit(Barrier);
    Bags[Next.Index].push_back(copy(Next.Goal, true));
    return false;
  case Task::Gathered:
    return unify(Next.Goal, list(std::exchange(Bags[Next.Index], {})));
  }
  return false;
}

bool Interpreter::callGoal() {
  using enum Procedure::Kind;
  static const Name Colon = ":";
  if (Present.isVariable())
    Present = Term(walk(Present));
  if (!Present.isCompound())
    raiseExpected("callable", Present);
  if (Present.name() == Colon && Present.arity() == 2 && !isConstraint(Present))
    return callQualified(walk(Present.arg(0)), Present.arg(1));

  spend(2);
  const Symbol Called(Present);
  const Procedure *Found = IsInLibrary ? nullptr : Own.find(Called);
  if (Found == nullptr) {
    if (!IsInLibrary && Written.Code.PartlyUnread.contains(Called.Functor))
      giveUp();
    if (!runsRules() && isOutput(Present))
      return true;
    Found = Standard.find(Called);
    if (Found != nullptr && Found->IsOnlyRun && !hasWholeLibrary())
      giveUp();
  }
  switch (Found != nullptr ? Found->Form : Dynamic) {
  case Builtin:
  case Test: {
    const Term Goal = Present;
    return Found->Run(*this, Goal.args());
  }
  case Library:
  case Static:
    return tryClauses(Found->Code, 0, Found->Form == Library);
  case Dynamic:
    if (const Clauses *Asserted = dynamicClauses(Called))
      return tryClauses(*Asserted, 0, false);
    break;
  case Constraint:
    return tell(Present, Found->Constraint);
  case Unknown:
    break;
  }
  giveUp();
}

bool Interpreter::isConstraint(const Symbol &Called) const {
  const Procedure *Found = Own.find(Called);
  return Found != nullptr && Found->Form == Procedure::Kind::Constraint;
}

bool Interpreter::callQualified(const Term &Module, const Term &Goal) {
  if (isAtom(Module) && Module.name() == Written.Code.Module) {
    push(Task::Goal, Goal, Barrier);
    return true;
  }
  if (!isAnyOf(Module, {"lists", "apply", "system", "pairs", "ordsets", "chr", "chr_runtime"}, 0) ||
      isControl(walk(Goal)))
    giveUp();
  return thenLibrary(Goal);
}

bool Interpreter::mayMatch(const Term &Head) {
  spend(1);
  for (size_t I = 0; I < Head.arity(); ++I) {
    const Term &Pattern = Head.arg(I);
    if (Pattern.isVariable())
      continue;
    const Term &Given = walk(Present.arg(I));
    if (!Given.isVariable() &&
        (Pattern.isCompound() ? !Given.isCompound() || Symbol(Pattern) != Symbol(Given)
                              : Pattern != Given))
      return false;
  }
  return true;
}

bool Interpreter::tryClauses(const Clauses &All, size_t From, bool InLibrary) {
  const auto NextMatch = [&](size_t Index) {
    while (Index < All.size() && !mayMatch(All[Index].Head))
      ++Index;
    return Index;
  };
  const size_t Index = NextMatch(From);
  if (Index == All.size())
    return false;
  IsInLibrary = InLibrary;
  Barrier = M.choicePoints();
  if (const size_t Later = NextMatch(Index + 1); Later < All.size()) {
    if (Retried.empty() || Retried.back() != &All)
      Retried.push_back(&All);
    const machine::FrameId Rest = M.continuation();
    M.pushChoicePoint(
        M.push({.Goal = Present,
                .Tag = static_cast<uint8_t>(InLibrary ? Task::LibraryRetry : Task::Retry),
                .Subject = Caller,
                .Index = static_cast<uint32_t>(Later),
                .Cursor = static_cast<uint32_t>(Retried.size() - 1)}));
    M.jump(Rest);
  }

  const PredicateClause &Taken = All[Index];
  spend(2 + Taken.Variables / 2);
  ClauseValues.clear();
  ClauseValues.resize(Taken.Variables);
  for (size_t I = 0; I < Present.arity(); ++I)
    if (!bindings().unifyPattern(Taken.Head.arg(I), Present.arg(I), ClauseValues))
      return false;
  return is(Taken.Body, "true", 0) || then(bindings().instantiate(Taken.Body, ClauseValues));
}

void Interpreter::push(Task What, Term Goal, uint32_t CutsTo, uint32_t Index) {
  M.push({.Goal = std::move(Goal),
          .Tag = static_cast<uint8_t>(What),
          .Subject = What == Task::LibraryGoal ? Caller : 0,
          .Index = Index,
          .Barrier = CutsTo});
}

bool Interpreter::then(const Term &Part) {
  if (Part)
    push(IsInLibrary ? Task::LibraryGoal : Task::Goal, Part, Barrier);
  return true;
}

bool Interpreter::thenCall(const Term &Goal) {
  push(Task::Goal, Goal, M.choicePoints());
  return true;
}

bool Interpreter::thenLibrary(const Term &Goal) {
  push(Task::LibraryGoal, Goal, M.choicePoints());
  return true;
}

bool Interpreter::thenOneOf(const Term &Wanted, const Terms &Solutions) {
  return thenLibrary(build("member", {Wanted, list(Solutions)}));
}

bool Interpreter::thenEither(const Term &First, const Term &Second) {
  const machine::FrameId Rest = M.continuation();
  then(Second);
  M.pushChoicePoint(M.continuation());
  M.jump(Rest);
  return then(First);
}

bool Interpreter::thenIf(const Term &Condition, const Term &Then, const Term &Else, bool IsSoft) {
  const uint32_t Height = M.choicePoints();
  thenEither(Then, Else);
  push(IsSoft ? Task::SoftCut : Task::Cut, {}, Height);
  Barrier = Height + 1;
  return then(Condition);
}

bool Interpreter::cut() {
  noteCommit(Barrier);
  M.cut(Barrier);
  return true;
}

bool Interpreter::thenFindAll(const Term &Template, const Term &Goal, const Term &Found) {
  const uint32_t Height = M.choicePoints();
  const auto Bag = static_cast<uint32_t>(Bags.size());
  Bags.emplace_back();
  push(Task::Gathered, Found, Height, Bag);
  M.pushChoicePoint(M.continuation());
  push(Task::Gather, Template, Height, Bag);
  Barrier = Height + 1;
  return then(Goal);
}

bool Interpreter::thenCatch(const Term &Goal, const Term &Catcher, const Term &Recovery) {
  const uint32_t Height = M.choicePoints();
  const machine::FrameId Rest = M.continuation();
  push(Task::EndCatch, build("catch", {Catcher, Recovery}), Height);
  // This choice point only marks the state to go back to.
  M.pushChoicePoint(Rest);
  M.disable(Height);
  return thenCall(Goal);
}

bool Interpreter::recover(const machine::Stop &Error) {
  for (machine::FrameId Id = M.continuation(); M.frame(Id).Form != Frame::Kind::Done;
       Id = M.frame(Id).Next) {
    spend(1);
    if (M.frame(Id).Form != Frame::Kind::Goal ||
        static_cast<Task>(M.frame(Id).Tag) != Task::EndCatch)
      continue;
    const Term Handler = M.frame(Id).Goal;
    M.unwindTo(M.frame(Id).Barrier);
    const Term Catcher = walk(Handler.arg(0));
    enter(Error.Culprit);
    const bool IsVague = is(Error.Ball, "error", 2) && Error.Ball.arg(0).isVariable();
    if (IsVague && is(Catcher, "error", 2) && !walk(Catcher.arg(0)).isVariable())
      giveUp();
    const machine::Bindings::Mark Before = bindings().mark();
    if (unify(Catcher, Error.Ball))
      return thenCall(Handler.arg(1));
    bindings().undo(Before);
  }
  return false;
}

Term Interpreter::culprit() { return IsInLibrary ? M.frame(Caller).Goal : Present; }

void Interpreter::giveUp(const Term &Culprit) {
  M.stop(Run::Ending::Stuck, Culprit ? Culprit : culprit());
}

void Interpreter::throwBall(const Term &Ball) {
  M.stop(Run::Ending::Error, culprit(), copy(Ball, false));
}

void Interpreter::raise(Term Formal) {
  const Term Context = build("context", {bindings().fresh(), bindings().fresh()});
  throwBall(build("error", {Formal ? std::move(Formal) : bindings().fresh(), Context}));
}

void Interpreter::raiseExpected(Name Type, const Term &Found) {
  raise(walk(Found).isVariable() ? make("instantiation_error")
                                 : build("type_error", {make(Type), Found}));
}

Term Interpreter::build(Name Functor, Terms Args) {
  spend(machine::cost::NewTerm + Args.size());
  for (Term &Arg : Args)
    Arg = bindings().operand(std::move(Arg));
  return make(Functor, std::move(Args));
}

Term Interpreter::list(const Terms &Items, Term Tail) {
  static const Term Nil = make("[]");
  static const Name Cons = "[|]";
  if (!Tail)
    Tail = Nil;
  for (size_t I = Items.size(); I-- > 0;)
    Tail = build(Cons, {Items[I], std::move(Tail)});
  return Tail;
}

Term Interpreter::atom(const std::string &Text) {
  // No term stands for the atom '[]', which is not the empty list.
  if (Text == "[]")
    giveUp();
  spend(2 * machine::cost::NewTerm + Text.size());
  return make(Text);
}

const Term &Interpreter::skipList(const Term &T, Terms &Items) {
  const Term *Rest = &walk(T);
  for (; isCons(*Rest); Rest = &walk(Rest->arg(1))) {
    spend(1);
    Items.push_back(walk(Rest->arg(0)));
  }
  return *Rest;
}

Terms Interpreter::listOf(const Term &T) {
  Terms Items;
  if (const Term &End = skipList(T, Items); !isNil(End))
    raiseExpected("list", End.isVariable() ? End : T);
  return Items;
}

Int Interpreter::integerOf(const Term &T) {
  const Term &Value = walk(T);
  if (!isInteger(Value))
    raiseExpected("integer", Value);
  return Value.intValue();
}

Term Interpreter::copy(const Term &T, bool Attributes) {
  const Term Whole = resolve(T);
  spend(Whole.hasVariables() ? machine::cost::NewTerm * Whole.size() : 0);
  std::unordered_map<VarId, Term> Renamed;
  return mapVariables(Whole, [&](const Term &Variable) {
    Term &New = Renamed[Variable.id()];
    if (!New) {
      New = bindings().fresh();
      if (Attributes)
        noteCopy(Variable, New);
    }
    return New;
  });
}

const Clauses *Interpreter::clausesOf(const Symbol &Predicate) {
  const Procedure *Defined = Own.find(Predicate);
  if (Defined != nullptr && Defined->Form == Procedure::Kind::Static)
    return &Defined->Code;
  if (Defined != nullptr && Defined->Form != Procedure::Kind::Dynamic)
    giveUp();
  const auto &Changed = globals(false).Predicates;
  if (const auto Found = Changed.find(Predicate); Found != Changed.end())
    return Found->second.get();
  return Defined != nullptr ? &Defined->Code : nullptr;
}

void Interpreter::setClauses(const Symbol &Predicate, Clauses Changed) {
  spend(2 * machine::cost::NewTerm + 2 * Changed.size());
  Replaced.push_back(std::exchange(globals(true).Predicates[Predicate],
                                   std::make_shared<const Clauses>(std::move(Changed))));
}

const Term &Interpreter::backtrackable(const Term &Key) {
  Term &Holder = Backtrackable[Key];
  if (!Holder)
    Holder = bindings().fresh();
  return Holder;
}

void Interpreter::print(const std::string &Text) {
  if (Text.empty() || M.isLookingAhead())
    return;
  spend(2 * machine::cost::NewTerm + Text.size());
  const size_t LastLine = Text.rfind('\n') + 1;
  Column = (LastLine == 0 ? Column : 0) + Text.size() - LastLine;
  M.emit(Term::string(Text));
}

Term renumber(const Term &T, VarId Fixed, VarId First) {
  std::unordered_map<VarId, Term> Renamed;
  return mapVariables(T, [&](const Term &Variable) {
    if (Variable.id() < Fixed)
      return Variable;
    Term &New = Renamed[Variable.id()];
    if (!New)
      New = Term::variable(First++, Variable.name(), Variable.type(), Variable.isGround());
    return New;
  });
}

} // namespace chrconf::prolog
