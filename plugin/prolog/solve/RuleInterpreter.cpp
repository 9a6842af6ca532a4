#include "prolog/solve/RuleInterpreter.h"

#include "machine/Scoped.h"
#include "prolog/solve/builtins/Coroutines.h"

#include <algorithm>

namespace chrconf::prolog {

// Three waiting goals are the interpreter's own. `'$ordered'` only gives variables a place in the
// standard order. `'$typed'(Atom, Argument, Type)` checks what an
// argument is bound to. `'$copied'(Goal)` stands for the attributes that `Goal` has copied: those
// would be a second store, so the run gives up where they come into play.

bool RuleInterpreter::call(const machine::Frame &Next) {
  static const Term GuardCut = make("$guard_cut");
  if (Locks == nullptr)
    return Interpreter::call(Next);
  GuardHasCut |= Next.Goal == GuardCut;
  Breach Own;
  const machine::Scoped Watching(Breached, &Own);
  if (!Interpreter::call(Next))
    return false;
  if (!Own.HasHappened)
    return true;
  // CHR's attribute comes before the lock, so the binding wakes atoms before it fails.
  std::vector<machine::Wakeup> &Woken = bindings().woken();
  Woken.resize(Own.Woken.value_or(Woken.size()));
  return thenLibrary(make(Written.GuardBindingRaises ? "$error" : "fail"));
}

bool RuleInterpreter::test(RuleId Rule, Terms &Values) {
  const CompiledGuard &Guard = Rules.Guards[Rule];
  for (const auto &[Pattern, Holds] : Guard.Tests) {
    const Term Goal = bindings().instantiate(Pattern, Values);
    enter(Goal);
    if (!Holds(*this, Goal.args()))
      return false;
  }
  if (!Guard.Unlocked && !Guard.Locked)
    return true;

  Lock Heads{.Older = bindings().size(), .Outer = Locks};
  for (const VarId Variable : Guard.LockedVariables)
    if (Values[Variable].hasVariables() && (Written.LocksGuards || Written.GuardBindingRaises))
      Heads.Values.push_back(Values[Variable]);
  const machine::Scoped Locking(Locks, &Heads);
  const machine::Scoped Cutting(GuardHasCut, false);
  Term Goal = bindings().instantiate(Guard.Locked ? Guard.Locked : Guard.Unlocked, Values);
  if (Guard.Locked && Guard.Unlocked) {
    Heads.Engaged = bindings().fresh();
    const Term Engage = build("=", {Heads.Engaged, make("true")});
    Goal = build(",", {bindings().instantiate(Guard.Unlocked, Values), build(",", {Engage, Goal})});
  }
  if (M.holds(Goal))
    return true;
  // The cut takes effect in the compiled code, where it skips some of the other matches and rules.
  if (GuardHasCut)
    giveUp(make("!"));
  return false;
}

bool RuleInterpreter::isLocked(const Term &Variable) {
  for (const Lock *Guard = Locks; Guard != nullptr; Guard = Guard->Outer)
    for (size_t I = 0; Variable.id() < Guard->Older && I < Guard->Values.size(); ++I)
      if ((!Guard->Engaged || !walk(Guard->Engaged).isVariable()) &&
          bindings().occursIn(Variable.id(), Guard->Values[I]))
        return true;
  return false;
}

bool RuleInterpreter::mayBind(const Term &Variable, const Term &Value) {
  if (Locks == nullptr)
    return true;
  if (Breached != nullptr && Breached->HasHappened && !Breached->Woken)
    Breached->Woken = bindings().woken().size();
  bool BindsLocked = isLocked(Variable);
  // Of two variables, SWI-Prolog binds one without attributes, or else the one that got them later.
  if (Value.isVariable() && BindsLocked != isLocked(Value)) {
    const uint32_t OfLocked = bindings().watchedSince(BindsLocked ? Variable : Value);
    const uint32_t OfOther = bindings().watchedSince(BindsLocked ? Value : Variable);
    BindsLocked = OfOther != 0 && (OfLocked == 0 || OfLocked > OfOther);
  }
  if (!BindsLocked)
    return true;
  if (M.isLookingAhead() && !Written.GuardBindingRaises)
    return false;
  if (Breached == nullptr)
    giveUp();
  Breached->HasHappened = true;
  return true;
}

bool RuleInterpreter::tell(const Term &Atom, machine::ConstraintId Constraint) {
  for (size_t I = 0; !OnlyCollects && I < Atom.arity(); ++I)
    checkDeclaration(Atom, I, Rules.Arguments[Constraint][I]);
  if (Locks != nullptr || HasCopies) {
    std::vector<machine::AtomId> Watchers;
    Terms Watched;
    for (size_t I = 0; I < Atom.arity(); ++I)
      if (Rules.Arguments[Constraint][I].IsWatched)
        Watched.push_back(Atom.arg(I));
    for (const Term &Variable : bindings().variablesIn(make("watched", std::move(Watched)))) {
      if (isLocked(Variable) && Written.GuardBindingRaises)
        raise();
      if (isLocked(Variable))
        return false;
      bindings().listWatchers(Variable, Watchers);
    }
    for (const machine::AtomId Id : Watchers)
      if (is(M.store()[Id].Value, "$copied", 1))
        giveUp(M.store()[Id].Value.arg(0));
  }
  if ((Written.HoldsSets || Written.KeepsReaddedHeads) && !OnlyCollects &&
      isAlreadyThere(Atom, Constraint))
    return true;
  Newest = {M.tell(Atom, Constraint), M.result().Firings.size()};
  return true;
}

bool RuleInterpreter::isAlreadyThere(const Term &Atom, machine::ConstraintId Constraint) {
  const machine::Store &Atoms = M.store();
  if (Written.HoldsSets)
    for (const machine::AtomId Id : Atoms.living(Constraint))
      if (bindings().areIdentical(Atoms[Id].Value, Atom))
        return true;
  // SICStus and ECLiPSe differ in what they do with a head that is added again. It is not known
  // here which removed atoms are the heads of the present rule.
  const std::optional<RuleId> Rule = M.frame(M.running()).Rule;
  if (!Written.KeepsReaddedHeads || !Rule)
    return false;
  const Terms &Removed = Written.Rules[*Rule].Parts.Removed;
  if (std::none_of(Removed.begin(), Removed.end(),
                   [&](const Term &Head) { return Symbol(Head) == Symbol(Atom); }))
    return false;
  spend(Atoms.size() / 4);
  for (machine::AtomId Id = 0; Id < Atoms.size(); ++Id)
    if (!Atoms[Id].IsAlive && Atoms[Id].Constraint == Constraint &&
        bindings().areIdentical(Atoms[Id].Value, Atom))
      giveUp();
  return false;
}

void RuleInterpreter::checkDeclaration(const Term &Atom, size_t Place,
                                       const DeclaredArgument &Declared) {
  const Term &Argument = walk(Atom.arg(Place));
  if ((Declared.IsUnbound && !Argument.isVariable()) ||
      (Declared.IsGround && bindings().firstVariableIn(Argument) != nullptr))
    M.stop(Run::Ending::Error, Atom);
  if (Declared.TypeName && !(Declared.IsInteger && isInteger(Argument)) &&
      !checkType(Atom, Argument, Declared.TypeName))
    M.suspend(build("$typed", {Atom, Argument, Declared.TypeName}), Argument);
}

bool RuleInterpreter::checkType(const Term &Atom, const Term &Argument, const Term &TypeName) {
  constexpr uint64_t WorkPerSubterm = 30;
  const Term Value = resolve(Argument);
  spend(Value.isVariable() ? 1 : WorkPerSubterm * Value.size());
  if (Written.Declared.hasType(Value, TypeName))
    return !Value.hasVariables();
  // Only code that is compiled for debugging raises an error, which the program may catch.
  enter(Atom);
  if (!Written.Optimizes)
    raise();
  M.stop(Run::Ending::Error, Atom);
}

bool RuleInterpreter::resume(machine::AtomId Id) {
  const Term Goal = M.store()[Id].Value;
  enter(Goal);
  if (is(Goal, "$copied", 1))
    giveUp(Goal.arg(0));
  if (is(Goal, "$ordered", 0))
    return true;
  if (!is(Goal, "$typed", 3))
    return retryWaiting(*this, Id);
  if (checkType(Goal.arg(0), Goal.arg(1), Goal.arg(2)))
    M.store().remove(Id);
  return true;
}

/// SWI-Prolog goes through the bindings in order, and through each variable's attributes in the
/// order in which it got them. CHR's attribute has its atoms by constraint, and oldest first.
void RuleInterpreter::orderWaking(std::vector<machine::Wakeup> &Woken) {
  const machine::Store &Atoms = M.store();
  if (Newest.Id < Atoms.size() && Atoms[Newest.Id].Activations == 0)
    Newest = {};
  const auto Attribute = [&](const machine::Wakeup &Next) {
    const machine::StoredAtom &Stored = Atoms[Next.Atom];
    static const Name Typed = "$typed";
    static const Name When = "when";
    const Name Module = Stored.Value.name() == Typed ? When : Stored.Value.name();
    return std::pair(Next.Cause, Stored.Constraint == Atoms.waiting() ? Module.hash() : 0);
  };
  // Of two variables, only the attributes of the one that is bound take part, but each of them
  // wakes its like on the other.
  std::set<std::pair<uint32_t, uint64_t>> Involved;
  for (const machine::Wakeup &Next : Woken)
    if (!Next.OnlyOfElder)
      Involved.insert(Attribute(Next));
  std::erase_if(Woken,
                [&](const machine::Wakeup &Next) { return !Involved.contains(Attribute(Next)); });
  std::map<std::pair<uint32_t, uint64_t>, machine::AtomId> Oldest;
  for (const machine::Wakeup &Next : Woken) {
    machine::AtomId &First = Oldest.try_emplace(Attribute(Next), Next.Atom).first->second;
    First = std::min(First, Next.Atom);
  }
  const auto Key = [&](const machine::Wakeup &Next) {
    return std::tuple(Next.Cause, Oldest[Attribute(Next)], Atoms[Next.Atom].Constraint, Next.Atom);
  };
  spend(machine::cost::NewTerm * Woken.size());
  std::sort(Woken.begin(), Woken.end(),
            [&](const machine::Wakeup &A, const machine::Wakeup &B) { return Key(A) < Key(B); });
}

Term RuleInterpreter::describeWaiting(const Term &Goal) {
  if (is(Goal, "$copied", 1) || is(Goal, "$typed", 3) || is(Goal, "$ordered", 0))
    return {};
  return Goal;
}

void RuleInterpreter::noteCopy(const Term &Original, const Term &Copy) {
  if (bindings().watchedSince(Original) == 0)
    return;
  HasCopies = true;
  M.suspend(make("$copied", {make("copy_term", {Original, Copy})}), Copy);
}

GlobalState &RuleInterpreter::globals(bool Changes) {
  if (!State.IsKnown || (Changes && M.isLookingAhead()))
    giveUp();
  Accesses += Changes ? 1 : 0;
  return State;
}

Terms RuleInterpreter::visibleAtoms(machine::ConstraintId Constraint) {
  // Optimised code stores a new atom only before a body, or once it has tried all its rules.
  const bool HidesNewest =
      Written.Optimizes && M.testing() == Newest.Id && M.result().Firings.size() == Newest.Firings;
  const std::vector<machine::AtomId> &Living = M.search(Constraint);
  spend(1 + Living.size());
  Terms Visible;
  for (size_t I = Living.size(); I-- > 0;)
    if (!HidesNewest || Living[I] != Newest.Id)
      Visible.push_back(M.store()[Living[I]].Value);
  return Visible;
}

/// SWI-Prolog orders variables by address. That is known only of those with attributes, which move
/// to the top of the stack when they get the first.
int RuleInterpreter::compareVariables(const Term &A, const Term &B) {
  const uint32_t OfA = bindings().watchedSince(A);
  const uint32_t OfB = bindings().watchedSince(B);
  if (OfA == 0 || OfB == 0)
    giveUp();
  ++Accesses;
  return OfA < OfB ? -1 : 1;
}

} // namespace chrconf::prolog
