// Dynamic predicates, global variables, and the constraint store as goals see it.

#include "prolog/solve/Catalog.h"
#include "prolog/solve/Interpreter.h"

#include <algorithm>

namespace chrconf::prolog {

/// \p T resolved, and without a `Module:` that is the file's.
static Term inOwnModule(Interpreter &P, const Term &T) {
  Term Plain = P.program().Code.unqualified(P.resolve(T));
  if (is(Plain, ":", 2))
    P.giveUp();
  if (!Plain.isCompound())
    P.raiseExpected("callable", Plain);
  return Plain;
}

static std::pair<Term, Term> headAndBody(Interpreter &P, const Term &Clause) {
  const Term Whole = inOwnModule(P, Clause);
  if (is(Whole, ":-", 2))
    return {inOwnModule(P, Whole.arg(0)), Whole.arg(1)};
  return {Whole, make("true")};
}

/// A copy of the resolved terms that no binding or backtracking changes.
static PredicateClause frozen(Interpreter &P, const Term &Head, const Term &Body) {
  P.spend(machine::cost::NewTerm * (Head.size() + Body.size()));
  const Term Both = renumber(make(":-", {Head, compileBody(Body)}), 0, 0);
  VarId Variables = 0;
  forEachSubterm(Both, [&](const Term &Part) {
    Variables = Part.isVariable() ? std::max(Variables, Part.id() + 1) : Variables;
  });
  return {Both.arg(0), Both.arg(1), Variables};
}

/// The clauses of a predicate that may be changed. It need not exist yet.
static Clauses changeable(Interpreter &P, const Symbol &Predicate) {
  const Procedure *Own = P.findOwn(Predicate);
  if (isProtected({Predicate.Functor, Predicate.Arity}) ||
      (Own != nullptr && Own->Form == Procedure::Kind::Static))
    P.raise();
  if (Own == nullptr && Procedures::standard().find(Predicate) != nullptr)
    P.giveUp();
  const Clauses *Present = P.clausesOf(Predicate);
  P.spend(Present != nullptr ? Present->size() : 0);
  return Present != nullptr ? *Present : Clauses();
}

template <bool AtEnd>
static bool assertClause(Interpreter &P, Arguments A) {
  const auto [Head, Body] = headAndBody(P, A[0]);
  if (Body.isVariable() || Body.isLiteral())
    P.giveUp();
  Clauses All = changeable(P, Head);
  All.insert(AtEnd ? All.end() : All.begin(), frozen(P, Head, Body));
  P.setClauses(Head, std::move(All));
  return true;
}

static Term instanceOf(Interpreter &P, const PredicateClause &C) {
  Terms Values(C.Variables);
  return P.bindings().instantiate(make(":-", {C.Head, C.Body}), Values);
}

/// Unifies \p Wanted, which is `Head :- Body`, with each of \p All in turn.
static bool thenEachClause(Interpreter &P, const Term &Wanted, const Clauses &All, bool Erases) {
  Terms Solutions;
  const Term Stored = P.bindings().fresh();
  for (const PredicateClause &C : All) {
    const Term Instance = instanceOf(P, C);
    if (P.bindings().unifier(Instance, Wanted))
      Solutions.push_back(P.build("-", {Instance, P.copy(Instance, false)}));
  }
  if (Erases)
    P.thenLibrary(P.build("$erase", {Stored}));
  return P.thenOneOf(P.build("-", {Wanted, Stored}), Solutions);
}

static bool retractClause(Interpreter &P, Arguments A) {
  const auto [Head, Body] = headAndBody(P, A[0]);
  return thenEachClause(P, P.build(":-", {Head, Body}), changeable(P, Head), true);
}

/// Removes the first clause that is a variant of the argument, unless it is gone already.
static bool eraseClause(Interpreter &P, Arguments A) {
  const Term Whole = P.resolve(A[0]);
  const PredicateClause Wanted = frozen(P, Whole.arg(0), Whole.arg(1));
  Clauses All = changeable(P, Wanted.Head);
  const auto Found = std::find_if(All.begin(), All.end(), [&](const PredicateClause &C) {
    if (C.Variables == 0 || C.Variables != Wanted.Variables)
      return C.Head == Wanted.Head && C.Body == Wanted.Body;
    const PredicateClause Renumbered = frozen(P, C.Head, C.Body);
    return Renumbered.Head == Wanted.Head && Renumbered.Body == Wanted.Body;
  });
  if (Found == All.end())
    P.giveUp();
  All.erase(Found);
  P.setClauses(Wanted.Head, std::move(All));
  return true;
}

static bool retractAll(Interpreter &P, Arguments A) {
  const Term Head = inOwnModule(P, A[0]);
  for (const Term &Variable : P.bindings().variablesIn(Head))
    if (P.bindings().watchedSince(Variable) != 0)
      P.giveUp();
  Clauses All = changeable(P, Head);
  std::erase_if(All, [&](const PredicateClause &C) {
    return P.bindings().unifier(instanceOf(P, C).arg(0), Head).has_value();
  });
  P.setClauses(Head, std::move(All));
  return true;
}

static bool findClause(Interpreter &P, Arguments A) {
  const Term Head = inOwnModule(P, A[0]);
  const Clauses *All = P.clausesOf(Head);
  // SWI-Prolog compiles a static clause, and may give back another body.
  const bool IsStatic =
      P.findOwn(Head) != nullptr && P.findOwn(Head)->Form == Procedure::Kind::Static;
  const auto IsFact = [](const PredicateClause &C) { return is(C.Body, "true", 0); };
  if (All == nullptr || (IsStatic && !std::all_of(All->begin(), All->end(), IsFact)))
    P.giveUp();
  return thenEachClause(P, P.build(":-", {Head, A[1]}), *All, false);
}

static Term keyOf(Interpreter &P, const Term &T) {
  Term Key = P.resolve(T);
  if (Key.hasVariables())
    P.raise();
  return Key;
}

static bool setGlobal(Interpreter &P, Arguments A) {
  const Term Key = keyOf(P, A[0]);
  const Term Value = P.resolve(A[1]);
  // SWI-Prolog would share the value's variables between all who get it.
  if (Value.hasVariables() || !P.walk(P.backtrackable(Key)).isVariable())
    P.giveUp();
  P.spend(machine::cost::NewTerm);
  P.globals(true).Variables[Key] = Value;
  return true;
}

static bool setBacktrackable(Interpreter &P, Arguments A) {
  P.globals(true);
  P.bindings().assign(P.backtrackable(keyOf(P, A[0])).id(), P.build("value", {A[1]}));
  return true;
}

/// It fails if there is no such variable.
static bool getGlobal(Interpreter &P, Arguments A) {
  const Term Key = P.resolve(A[0]);
  if (Key.hasVariables())
    P.giveUp();
  P.spend(machine::cost::NewTerm);
  const std::map<Term, Term> &All = P.globals(false).Variables;
  if (const Term Held = P.walk(P.backtrackable(Key)); !Held.isVariable())
    return P.unify(A[1], Held.arg(0));
  const auto Found = All.find(Key);
  return Found != All.end() && P.unify(A[1], Found->second);
}

static bool findConstraint(Interpreter &P, Arguments A) {
  const Term &Wanted = P.walk(A[0]);
  const machine::RuleTable &Table = P.machine().table();
  P.spend(Table.constraints().size() / 4);
  Terms Found;
  for (machine::ConstraintId Id = 0; Id < Table.constraints().size(); ++Id)
    if (Wanted.isVariable() || Table.constraints()[Id].Signature == Symbol(Wanted))
      for (Term &Atom : P.visibleAtoms(Id))
        Found.push_back(std::move(Atom));
  return P.thenOneOf(Wanted, Found);
}

void addDatabase(Procedures &Table) {
  Table.add("assert", 1, assertClause<true>);
  Table.add("assertz", 1, assertClause<true>);
  Table.add("asserta", 1, assertClause<false>);
  Table.add("retract", 1, retractClause);
  Table.add("$erase", 1, eraseClause);
  Table.add("retractall", 1, retractAll);
  Table.add("clause", 2, findClause);
  Table.add("nb_setval", 2, setGlobal);
  Table.add("b_setval", 2, setBacktrackable);
  Table.add("nb_current", 2, getGlobal);
  Table.add("find_chr_constraint", 1, findConstraint);
  Table.add("$module", 1, [](Interpreter &P, Arguments A) {
    return P.unify(A[0], make(P.program().Code.Module));
  });
}

} // namespace chrconf::prolog
