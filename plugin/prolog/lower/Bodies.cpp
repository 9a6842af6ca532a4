#include "prolog/lower/Lowering.h"
#include "prolog/solve/Catalog.h"

#include <algorithm>

namespace chrconf::prolog {

static bool holds(const Terms &Goals, bool (*Wanted)(const Term &)) {
  return std::any_of(Goals.begin(), Goals.end(),
                     [Wanted](const Term &Goal) { return anySubterm(Goal, Wanted); });
}

void Lowering::body(const Term &Written, Terms &Out) {
  for (const Term &Part : split(",", Written)) {
    const Term Goal = File.Code.unqualified(Part);
    if (is(Goal, ",", 2)) {
      body(Goal, Out);
      continue;
    }
    const bool Simple = File.Declared.find(Goal) != nullptr || is(Goal, "=", 2);
    if (!Simple && !spend(Known.size() + Goal.size())) {
      Out.push_back(Term::operation(Op::Foreign, {Goal}));
      Known.raise(Goal, Binding::Open);
      continue;
    }
    const std::optional<VariableFacts> Before = Simple ? std::nullopt : std::optional(Known);
    if (Goal.isCompound() && !hasInexact(Goal) && tell(Goal, Out))
      continue;
    if (Before)
      Known = *Before;
    tellOpaque(Goal, Out);
  }
}

/// The goal `compare(Order, A, B)` as an if-then-else that binds `Order`.
static Term compareByCases(const Term &Goal) {
  const auto Gives = [&Goal](const char *Order) { return make("=", {Goal.arg(0), make(Order)}); };
  const auto Case = [&](const char *Test, const char *Order, const Term &Otherwise) {
    return make(";",
                {make("->", {make(Test, {Goal.arg(1), Goal.arg(2)}), Gives(Order)}), Otherwise});
  };
  return Case("@<", "<", Case("@>", ">", Gives("=")));
}

/// Appends the IR for \p Goal to \p Out. Returns false if the IR cannot express it exactly.
bool Lowering::tell(const Term &Goal, Terms &Out) {
  if (File.Declared.find(Goal) != nullptr) {
    Out.push_back(Goal);
    Known.raise(Goal, Binding::Open);
    Known.MayHaveBound = true;
    Known.MayHaveFailed |= File.RulesMayFail;
    Known.HasPosted = true;
    return true;
  }
  if (!isBuiltin(Goal))
    return tellUnfolded(Goal, Out);
  // A cut does nothing while no goal before it can have left a choice.
  if (is(Goal, "!", 0))
    return !Known.MayHaveBound && !holds(Prologue, [](const Term &T) { return T.is(Op::Test); });
  if (isOutput(Goal)) {
    Out.push_back(effectOf(Goal));
    return true;
  }
  if (is(Goal, "must_be", 2) && is(Goal.arg(0), "integer", 0))
    return Known.isInteger(Goal.arg(1)) && Known.isGround(Goal.arg(1));
  if (is(Goal, "plus", 3) && Goal.arg(2).isVariable() && Known.hasFresh(Goal.arg(2)) &&
      Goal.arg(0).arity() + Goal.arg(1).arity() == 0) {
    const Term Sum = make("is", {Goal.arg(2), make("+", {Goal.arg(0), Goal.arg(1)})});
    const Term Operation = Known.arithmetic(Sum);
    return Operation && Operation.arg(1).type().is(TypeKind::Integer) && tell(Sum, Out);
  }
  if (is(Goal, "compare", 3) && Goal.arg(0).isVariable() && Known.hasFresh(Goal.arg(0)) &&
      Known.isGround(Goal.arg(1)) && Known.isGround(Goal.arg(2)))
    return tell(compareByCases(Goal), Out);
  if (isAnyOf(Goal, {"when", "freeze"}, 2))
    return tellDelayed(Goal, Out);
  if (isAnyOf(Goal, {"=", "unify_with_occurs_check"}, 2)) {
    tellEquation(Goal, Out);
    return true;
  }
  if (is(Goal, "dif", 2)) {
    Out.push_back(Term::operation(Op::Apart, Goal.args()));
    Known.raise(Goal, Binding::Open);
    Known.MayHaveFailed = File.Constrains = true;
    return true;
  }
  if (is(Goal, "->", 2) || (isAnyOf(Goal, {";", "|"}, 2) && is(Goal.arg(0), "->", 2)))
    return tellBranches(Goal, Out);

  if (const Term Operation = Known.arithmetic(Goal)) {
    tellArithmetic(Goal, Operation, Out);
    return true;
  }
  const Term Condition = decide(Goal);
  if (Condition && !Condition.isTrue()) {
    Out.push_back(Condition);
    Known.Passed = conjunction({Known.Passed, Condition});
  }
  return static_cast<bool>(Condition);
}

static bool endsPresuming(const Term &Goal) {
  return Goal.isTrue() || Goal.is(Op::Test) || Goal.is(Op::Foreign);
}

void Lowering::tellArithmetic(const Term &Goal, const Term &Operation, Terms &Out) {
  const bool Assigns = is(Goal, "is", 2);
  const Term &Operands = Assigns ? Goal.arg(1) : Goal;
  const bool Fixed = !Known.MayHaveBound || Known.isGround(Operands);
  const bool Defines = Assigns && Known.hasFresh(Goal.arg(0));
  // A proof presumes that operands are numbers, up to the first goal that is neither a constraint
  // nor a definition. If an earlier constraint may fail, Prolog may never evaluate these operands,
  // so a `true` is inserted to end the presumption.
  if (File.Use == Purpose::Checking && File.RulesMayFail && Known.HasPosted &&
      !Known.uncheckedOperands(Operation).empty() &&
      std::none_of(Out.begin(), Out.end(), endsPresuming))
    Out.push_back(Term::boolean(true));
  if (Fixed) {
    Known.raise(Operands, Binding::Ground);
    Known.evaluated(Operation);
  }
  if (Fixed && !Defines && Known.isGround(Goal))
    Known.Passed = conjunction({Known.Passed, Operation});
  else
    Known.MayHaveFailed |= !Defines;
  // A ground result is only tested. Its type is not learnt, because a later condition is decided
  // as the rule fires, also in the states that fail this test.
  if (const Term &Result = Goal.arg(0); Assigns && Result.isVariable() && !Known.isGround(Result)) {
    const Term IsNumberIf =
        Defines ? conjunction(Known.uncheckedOperands(Operation)) : Known[Result].IsNumberIf;
    Known.MayHaveBound |= !Defines;
    Known.raise(Result, Defines && Fixed ? Binding::Ground : Binding::Open);
    Known.holdsNumber(Result, Operation.arg(1).type());
    Known[Result].IsNumberIf = IsNumberIf;
  }
  Out.push_back(Operation);
}

void Lowering::tellEquation(const Term &Goal, Terms &Out) {
  Out.push_back(Term::operation(Op::Same, Goal.args()));
  for (const size_t Side : {0, 1}) {
    const Term &Local = Goal.arg(Side);
    const Term &Value = Goal.arg(1 - Side);
    if (Local.isVariable() && Known.hasFresh(Local) && !occurs(Local.id(), Value)) {
      Known.raise(Value, Binding::Open);
      Known.raise(Local, Known.isGround(Value) ? Binding::Ground : Binding::Open);
      return;
    }
  }
  if (Known.isGround(Goal))
    Known.Passed = conjunction({Known.Passed, Out.back()});
  else
    Known.MayHaveBound = Known.MayHaveFailed = true;
  Known.raise(Goal, Binding::Open);
}

/// Lowers a `when` or `freeze` that delays one arithmetic goal until its operands are bound. That
/// is exact, since the IR's arithmetic waits for its operands too.
bool Lowering::tellDelayed(const Term &Goal, Terms &Out) {
  const Terms Triggers =
      is(Goal, "when", 2) ? split(",", Goal.arg(0)) : Terms{make("nonvar", {Goal.arg(0)})};
  Terms Goals = split(",", Goal.arg(1));
  const Term Last = Goals.back();
  Goals.pop_back();
  Known.raise(Goal.arg(0), Binding::Open);
  const Term Operation = isBuiltin(Last) ? Known.arithmetic(Last) : Term();
  if (!Operation)
    return false;
  const Term &Operands = is(Last, "is", 2) ? Last.arg(1) : Last;
  const auto OnOperands = [&](const Term &Test) {
    return isAnyOf(Test, {"ground", "nonvar", "integer", "number"}, 1) &&
           (is(Test, "ground", 1) || Test.arg(0).isVariable()) &&
           !anySubterm(Test, [&](const Term &V) {
             return V.isVariable() &&
                    (!occurs(V.id(), Operands) ||
                     (is(Test, "integer", 1) && Known[V].AsOperand != OperandKind::Integer));
           });
  };
  if (!std::all_of(Triggers.begin(), Triggers.end(), OnOperands) ||
      !std::all_of(Goals.begin(), Goals.end(), OnOperands))
    return false;
  // A proof need not consider the errors of arithmetic, but a type test fails instead of raising
  // one. So a goal with such a test stays a `Test`.
  const bool Tests = std::any_of(Goals.begin(), Goals.end(), [&](const Term &Test) {
    return isAnyOf(Test, {"integer", "number"}, 1) && !Known.isInteger(Test.arg(0));
  });
  Out.push_back(Tests ? Term::operation(Op::Test, {Goal}) : Operation);
  Known.raise(Last, Binding::Open);
  Known.MayHaveBound = Known.MayHaveFailed = File.Constrains = true;
  return true;
}

/// Unlike `conjunction`, it keeps each `true`.
static Term sequence(const Terms &Goals) {
  if (Goals.size() < 2)
    return conjunction(Goals);
  return Term::operation(Op::And, Goals);
}

static Term choice(const Term &Condition, const Term &Then, const Term &Else) {
  return Term::operation(Op::If, {Condition, Then, Else});
}

/// The `If` \p Choice, with a branch \p OnError for the states in which its condition raises one.
static Term checkedChoice(const Term &Choice, const Term &OnError, const VariableFacts &Known) {
  const Term &Condition = Choice.arg(0);
  const Terms Checks = Known.uncheckedOperands(Condition);
  if (Checks.empty())
    return Choice;
  if (Condition.is(Op::Not))
    return checkedChoice(choice(Condition.arg(0), Choice.arg(2), Choice.arg(1)), OnError, Known);
  if (!Condition.is(Op::And) && !Condition.is(Op::Or))
    return choice(conjunction(Checks), Choice, OnError);
  Term Then = Choice.arg(1);
  Term Else = Choice.arg(2);
  Term &Rest = Condition.is(Op::And) ? Then : Else;
  for (size_t I = Condition.arity(); I-- > 0;)
    Rest = checkedChoice(choice(Condition.arg(I), Then, Else), OnError, Known);
  return Rest;
}

/// Lowers an if-then-else. A proof decides the condition as the rule fires, and leaves out the
/// states in which that raises an error. But Prolog reaches the condition only if no earlier goal
/// fails, so those states must keep a branch.
bool Lowering::tellBranches(const Term &Goal, Terms &Out) {
  const bool HasElse = !is(Goal, "->", 2);
  const Term &Arrow = HasElse ? Goal.arg(0) : Goal;
  const Term Condition = decide(Arrow.arg(0));
  if (!Condition)
    return false;
  const VariableFacts Before = Known;
  const bool MayRaise = File.Use == Purpose::Checking &&
                        (!Known.Passed.isTrue() || Known.MayHaveFailed) &&
                        !Known.uncheckedOperands(Condition).empty();
  VariableFacts Other = Known;
  Terms Then;
  Terms Else;
  body(Arrow.arg(1), Then);
  while (Other.size() < Known.size())
    Other.add(OperandKind::Integer);
  std::swap(Known, Other);
  body(HasElse ? Goal.arg(1) : make("fail"), Else);
  Known.merge(Other);
  if (Condition.isLiteral()) {
    for (const Term &Taken : Condition.isTrue() ? Then : Else)
      Out.push_back(Taken);
    return true;
  }
  Term Choice = choice(Condition, sequence(Then), sequence(Else));
  if (MayRaise && Before.MayHaveFailed)
    Choice = checkedChoice(Choice, Term::operation(Op::Test, {Goal}), Before);
  else if (MayRaise)
    Choice = choice(Before.Passed, Choice, Term::boolean(false));
  if (MayRaise && Choice.size() > limits::RuleNodes)
    return false;
  Out.push_back(Choice);
  return true;
}

bool Lowering::tellUnfolded(const Term &Goal, Terms &Out) {
  const Term Clauses = unfold(Goal);
  if (!Clauses || is(Clauses, ";", 2))
    return false;
  Terms Goals;
  Unfolding.push_back(functorOf(Goal));
  body(Clauses, Goals);
  Unfolding.pop_back();
  // If the clauses hold a foreign goal, the call is kept whole, so that a report names a goal that
  // the rule shows.
  if (holds(Goals, [](const Term &T) { return T.is(Op::Foreign); }))
    return false;
  Out.insert(Out.end(), Goals.begin(), Goals.end());
  return true;
}

void Lowering::tellOpaque(const Term &Goal, Terms &Out) {
  const GoalBehaviour Does =
      hasInexact(Goal) || hasCut(Goal) ? GoalBehaviour{Purity::Impure} : File.Goals.classify(Goal);
  if (Does.Level == Purity::Logical) {
    Out.push_back(Term::operation(Op::Test, {Goal}));
  } else if (Does.Level <= Purity::Stateless && Known.isGroundOrFresh(Goal)) {
    // The goal is a relation only if its results are unbound when it is called. So it gets new
    // variables, which are unified with the real ones afterwards.
    Terms Links;
    const Term Isolated = isolate(Goal, Links);
    Links.insert(Links.begin(), Isolated);
    Out.push_back(Term::operation(Op::Test, {join(",", Links)}));
  } else {
    Out.push_back(Term::operation(Op::Foreign, {Goal}));
  }
  if (Does.Prints && Out.back().is(Op::Test))
    Out.push_back(effectOf(make("write", {Goal})));
  Known.raise(Goal, Binding::Open);
  Known.MayHaveBound = Known.MayHaveFailed = true;
}

/// Whether the goal \p Written may fail. \p Seen has the variables that have occurred before it.
static bool mayFail(const Term &Written, const Database &Code, std::set<VarId> &Seen) {
  const Term Goal = Code.unqualified(Written);
  if (!Goal.isCompound())
    return true;
  if (is(Goal, ",", 2))
    return mayFail(Goal.arg(0), Code, Seen) || mayFail(Goal.arg(1), Code, Seen);
  const bool Branches = is(Goal, ";", 2) && is(Goal.arg(0), "->", 2);
  const bool Defines =
      isAnyOf(Goal, {"is", "="}, 2) && Goal.arg(0).isVariable() && !Seen.contains(Goal.arg(0).id());
  for (const Term &V : variablesOf({Branches ? Goal.arg(0).arg(0) : Goal}))
    Seen.insert(V.id());
  if (Branches) {
    std::set<VarId> Other = Seen;
    const bool Fails = mayFail(Goal.arg(0).arg(1), Code, Seen) || mayFail(Goal.arg(1), Code, Other);
    Seen.merge(Other);
    return Fails;
  }
  return !Defines && !is(Goal, "true", 0) && !Code.Constraints.contains(functorOf(Goal)) &&
         (!isOutput(Goal) || Code.defines(functorOf(Goal)));
}

bool mayAnyFail(const std::vector<WrittenRule> &Rules, const Database &Code) {
  return std::any_of(Rules.begin(), Rules.end(), [&Code](const WrittenRule &R) {
    Terms Earlier = R.Parts.heads();
    Earlier.push_back(R.Guard);
    std::set<VarId> Seen;
    for (const Term &V : variablesOf(Earlier))
      Seen.insert(V.id());
    return mayFail(R.Body, Code, Seen);
  });
}

} // namespace chrconf::prolog
