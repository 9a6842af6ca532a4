#include "ir/prolog/Functors.h"
#include "ir/prolog/GuardCall.h"
#include "prolog/lower/Lowering.h"
#include "prolog/solve/Arithmetic.h"
#include "prolog/solve/Catalog.h"

namespace chrconf::prolog {

static Term negation(const Term &Condition) {
  if (!Condition)
    return {};
  if (Condition.isLiteral())
    return Term::boolean(Condition.isFalse());
  return Condition.is(Op::Not) ? Condition.arg(0) : Term::operation(Op::Not, {Condition});
}

static Term disjunction(Terms Parts) {
  return Parts.size() == 1 ? Parts[0] : Term::operation(Op::Or, std::move(Parts));
}

static bool isNegation(const Term &Goal) { return isAnyOf(Goal, {"\\+", "not"}, 1); }

bool Lowering::mayFailAfterCut(const Term &Written) const {
  const Term Whole = File.Code.unqualified(Written);
  if (isAnyOf(Whole, {"->", "*->"}, 2))
    return mayFailAfterCut(Whole.arg(1));
  if (isAnyOf(Whole, {";", "|"}, 2))
    return mayFailAfterCut(Whole.arg(0)) || mayFailAfterCut(Whole.arg(1));
  if (!is(Whole, ",", 2))
    return false;
  bool Cut = false;
  for (const Term &Goal : split(",", Whole)) {
    const bool Succeeds = isAnyOf(Goal, {"true", "!"}, 0) || (isBuiltin(Goal) && isOutput(Goal));
    if (Cut ? !Succeeds : mayFailAfterCut(Goal))
      return true;
    Cut |= hasCut(Goal);
  }
  return false;
}

Term Lowering::guard(const Term &Written, const Rest &After, bool Outermost) {
  const Terms Goals = split(",", Written);
  // A cut in a guard also cuts away the other rules. If the guard fails after it, SWI-Prolog's call
  // of the constraint fails.
  const bool Commits = Outermost && mayFailAfterCut(Written);
  const std::span<const Term> All(Goals);
  Terms Parts;
  for (size_t First = 0; First < Goals.size();) {
    const VariableFacts Before = Known;
    const size_t PrologueSize = Prologue.size();
    size_t End = First + 1;
    Term Part;
    if (Outermost && !Commits && is(Goals[First], "!", 0))
      Part = Term::boolean(true);
    else if (hasCut(Goals[First]) || !spend(Known.size() + Goals[First].size()))
      End = Goals.size();
    else
      Part = ask(Goals[First], {All.subspan(End), &After});
    if (!Part) {
      Known = Before;
      Prologue.resize(PrologueSize);
      // Prolog backtracks into a goal when a later one rejects its bindings, so the goals that
      // share its locals are lowered as one.
      const auto Group = [&] { return join(",", Terms(&Goals[First], Goals.data() + End)); };
      while (End < Goals.size() && escapes(Group(), {All.subspan(End)}))
        End = spend(Written.size()) ? End + 1 : Goals.size();
      Part =
          Commits && hasCut(Group()) ? askForeign(Group()) : askOpaque(Group(), After, Outermost);
    }
    if (!Part)
      return {};
    Parts.push_back(Part);
    First = End;
  }
  return conjunction(Parts);
}

Term Lowering::askForeign(const Term &Goal) {
  GuardCall Call{Goal, variablesOf({Goal}), HeadBinding == OnBinding::Fails};
  std::erase_if(Call.Heads, [&](const Term &V) { return Known.isGroundOrFresh(V); });
  Known.raise(Goal, Binding::Open);
  const bool MayBind =
      !Call.Heads.empty() && !hasInexact(Goal) && File.Goals.classify(Goal).Unifies;
  return Term::operation(Op::Foreign, {MayBind ? Call.toTerm() : Goal});
}

Term Lowering::askOpaque(const Term &Goal, const Rest &After, bool Outermost) {
  const GoalBehaviour Does =
      hasInexact(Goal) ? GoalBehaviour{Purity::Impure} : File.Goals.classify(Goal);
  const bool Asks = Does.Level <= Purity::Monotonic &&
                    (HeadBinding == OnBinding::Waits ||
                     (!Does.Posts && (HeadBinding == OnBinding::Fails || !Does.Unifies)));
  const bool Fixed = Does.Level <= Purity::Stateless && Known.isGroundOrFresh(Goal);
  const bool Binds = escapes(Goal, After);
  if (Binds ? !Fixed || !Outermost : !Fixed && !Asks)
    return Outermost ? askForeign(Goal) : Term();
  if (Does.Prints)
    Prologue.push_back(effectOf(make("write", {Goal})));
  if (!Binds)
    return Term::operation(Op::Test, {Goal});
  // The first solution is a function of the ground operands, so the body can compute it again.
  Terms Unused;
  const Term Tested = isolate(Goal, Unused);
  Terms Links;
  const Term Again = make("once", {isolate(Goal, Links)});
  Prologue.push_back(Term::operation(Op::Test, {make(",", {Again, join(",", Links)})}));
  Known.raise(Goal, Binding::Open);
  return Term::operation(Op::Test, {Tested});
}

Term Lowering::ask(const Term &Written, const Rest &After) {
  const Term Goal = File.Code.unqualified(Written);
  if (!Goal.isCompound() || hasInexact(Goal))
    return {};
  if (!isBuiltin(Goal)) {
    const Term Clauses = unfold(Goal);
    Unfolding.push_back(functorOf(Goal));
    Term Result = Clauses ? askAlternatives(Clauses, After) : Term();
    Unfolding.pop_back();
    return Result;
  }
  if (isAnyOf(Goal, {",", ";", "|", "->"}, 2))
    return askAlternatives(Goal, After);
  if (isOutput(Goal)) {
    Prologue.push_back(effectOf(Goal));
    return Term::boolean(true);
  }
  if (isAnyOf(Goal, {"=", "==", "\\=", "is"}, 2))
    return askEquation(Goal);
  if (isMonotonicTypeTest(Goal))
    return askType(Goal);
  if (isNegation(Goal) && is(Goal.arg(0), "unifiable", 3) && Goal.arg(0).arg(2).isVariable() &&
      Known.hasFresh(Goal.arg(0).arg(2)))
    return askApart(Goal.arg(0).arg(0), Goal.arg(0).arg(1));
  if (isNegation(Goal) && is(Goal.arg(0), "var", 1))
    return askType(make("nonvar", Goal.arg(0).args()));
  if (isNegation(Goal) && isAnyOf(Goal.arg(0), {"=", "\\=="}, 2))
    return askEquation(make(is(Goal.arg(0), "=", 2) ? "\\=" : "==", Goal.arg(0).args()));
  return decide(Goal);
}

Term Lowering::askAlternatives(const Term &Goal, const Rest &After) {
  if (!isAnyOf(Goal, {";", "|", "->"}, 2))
    return guard(Goal, After, false);
  // Prolog takes the bindings of the first alternative that holds, and the IR those of any. So the
  // alternatives may bind nothing that is used later.
  if (escapes(Goal, After))
    return {};
  const Term &Left = is(Goal, "->", 2) ? Goal : Goal.arg(0);
  if (is(Left, "*->", 2))
    return {};
  const bool Branches = is(Left, "->", 2);
  const Term Condition = Branches ? decide(Left.arg(0)) : Term::boolean(true);
  if (!Condition)
    return {};
  VariableFacts Other = Known;
  const Term First = guard(Branches ? Left.arg(1) : Left, {}, false);
  if (!First || is(Goal, "->", 2))
    return First ? conjunction({Condition, First}) : Term();
  while (Other.size() < Known.size())
    Other.add(OperandKind::Integer);
  std::swap(Known, Other);
  const Term Second = guard(Goal.arg(1), {}, false);
  if (!Second)
    return {};
  Known.merge(Other);
  Terms Parts{conjunction({Condition, First})};
  if (Branches)
    Parts.push_back(conjunction({negation(Condition), Second}));
  else if (Second.is(Op::Or))
    Parts.insert(Parts.end(), Second.args().begin(), Second.args().end());
  else
    Parts.push_back(Second);
  return disjunction(std::move(Parts));
}

bool Lowering::bindsOnlyLocals(const Term &A, const Term &B) const {
  const auto Matches = [this](const Term &Subject, const Term &Pattern) {
    if (Pattern.isVariable())
      return Known.hasFresh(Pattern);
    const Terms Fresh = Known.freshIn(Pattern);
    const bool Flat = Fresh == Pattern.args();
    return Flat && Known.isNonvar(Subject);
  };
  return (Known.isGroundOrFresh(A) && Known.isGroundOrFresh(B)) || Matches(A, B) || Matches(B, A);
}

Term Lowering::askApart(const Term &A, const Term &B) {
  const Term Goal = make("\\=", {A, B});
  if (!Known.hasFresh(Goal))
    return Term::operation(Op::Apart, {A, B});
  return Term::operation(Op::Test, {Goal});
}

Term Lowering::askEquation(const Term &Goal) {
  const Term &Left = Goal.arg(0);
  const Term &Right = Goal.arg(1);
  if (is(Goal, "\\=", 2))
    return HeadBinding == OnBinding::Waits || bindsOnlyLocals(Left, Right) ? askApart(Left, Right)
                                                                           : Term();
  if (HeadBinding == OnBinding::Succeeds && !is(Goal, "==", 2) &&
      !bindsOnlyLocals(Left, is(Goal, "is", 2) ? Term::integer(0) : Right))
    return {};
  if (is(Goal, "is", 2)) {
    Term Equation = Known.arithmetic(Goal);
    if (Equation) {
      Known.evaluated(Equation);
      Known.raise(Goal, Binding::Ground);
      Known.holdsNumber(Left, Equation.arg(1).type());
    }
    return Equation;
  }
  if (is(Goal, "=", 2) ? Known.hasFresh(Left) && Known.hasFresh(Right) : Known.hasFresh(Goal))
    return {};
  for (const auto &[From, To] : {std::pair(Left, Right), {Right, Left}})
    if (To.isVariable() && !Known.hasFresh(From) && Known.isNonvar(From))
      Known.raise(To, Binding::Nonvar);
  Known.raise(Goal,
              Known.isGround(Left) || Known.isGround(Right) ? Binding::Ground : Binding::Open);
  return Term::operation(Op::Same, Goal.args());
}

static Term typeTest(const Term &Goal) {
  const std::optional<Op> Code = operationOf(Goal);
  return Code ? Term::operation(*Code, Goal.args()) : Term::operation(Op::Test, {Goal});
}

Term Lowering::askType(const Term &Goal) {
  const Term &Subject = Goal.arg(0);
  if (Known.hasFresh(Subject))
    return {};
  if (!isAnyOf(Goal, {"nonvar", "compound", "callable", "is_list"}, 1))
    Known.raise(Subject, Binding::Ground);
  else if (Subject.isVariable())
    Known.raise(Subject, Binding::Nonvar);
  if (is(Goal, "integer", 1))
    Known.holdsNumber(Subject, Type::integer());
  else if (isAnyOf(Goal, {"number", "float"}, 1) && Subject.isVariable() &&
           Known[Subject].AsOperand == OperandKind::Expression)
    Known.holdsNumber(Subject, Type::number());
  else if (is(Goal, "number", 1) && Subject.isVariable())
    Known[Subject].IsNumberIf = Term::boolean(true);
  return typeTest(Goal);
}

Term Lowering::decideComparison(const Term &Goal) {
  const Term &Left = Goal.arg(0);
  const Term &Right = Goal.arg(1);
  if (comparisonOf(Goal) || is(Goal, "is", 2)) {
    // An operand that is unbound when the rule fires is an error, unless the body binds it first.
    if ((Known.MayHaveBound && !Known.isGround(Goal)) ||
        (is(Goal, "is", 2) && !Known.isGround(Left)))
      return {};
    Term Comparison = Known.arithmetic(Goal);
    if (Comparison)
      Known.evaluated(Comparison);
    Known.raise(Goal, Binding::Ground);
    return Comparison;
  }
  const auto IsConstant = [](const Term &T) { return !T.isVariable() && T.arity() == 0; };
  if (isAnyOf(Goal, {"=", "==", "\\=", "\\=="}, 2)) {
    if (!Known.isGround(Goal) && !(IsConstant(Left) && Known.isNonvar(Right)) &&
        !(IsConstant(Right) && Known.isNonvar(Left)))
      return {};
    return Term::operation(isAnyOf(Goal, {"=", "=="}, 2) ? Op::Same : Op::Apart, Goal.args());
  }
  if (!Known.isGround(Goal))
    return {};
  const bool Swapped = isAnyOf(Goal, {"@>", "@=<"}, 2);
  const Terms Sides = Swapped ? Terms{Right, Left} : Goal.args();
  const Term Less = Known.isInteger(Left) && Known.isInteger(Right)
                        ? Term::operation(Op::Lt, Type::integer(), Sides)
                        : Term::operation(Op::Test, {make("@<", Sides)});
  return isAnyOf(Goal, {"@<", "@>"}, 2) ? Less : negation(Less);
}

/// The comparison that `compare/3` tests, if its first argument is an order. Otherwise null.
static Term asComparison(const Term &Goal) {
  if (!is(Goal, "compare", 3) || !isAnyOf(Goal.arg(0), {"<", "=", ">"}, 0))
    return {};
  const std::string &Order = Goal.arg(0).name().str();
  return make(Order == "=" ? "==" : "@" + Order, {Goal.arg(1), Goal.arg(2)});
}

Term Lowering::decide(const Term &Written) {
  const Term Goal = File.Code.unqualified(Written);
  if (!Goal.isCompound() || !spend(Known.size() + Goal.size()) || Known.hasFresh(Goal) ||
      hasInexact(Goal) || hasCut(Goal))
    return {};
  if (isBuiltin(Goal)) {
    if (isAnyOf(Goal, {"true", "otherwise", "fail", "false"}, 0))
      return Term::boolean(isAnyOf(Goal, {"true", "otherwise"}, 0));
    if (isNegation(Goal))
      return negation(decide(Goal.arg(0)));
    if (is(Goal, ",", 2) || (is(Goal, ";", 2) && !isAnyOf(Goal.arg(0), {"->", "*->"}, 2))) {
      const Term First = decide(Goal.arg(0));
      // The second goal is not always run, so nothing is learnt from it.
      const VariableFacts Certain = Known;
      const Term Second = First ? decide(Goal.arg(1)) : Term();
      Known = Certain;
      if (!Second)
        return {};
      return is(Goal, ",", 2) ? conjunction({First, Second}) : disjunction({First, Second});
    }
    if (comparisonOf(Goal) ||
        isAnyOf(Goal, {"is", "=", "==", "\\=", "\\==", "@<", "@>", "@=<", "@>="}, 2))
      return decideComparison(Goal);
    if (const Term Comparison = asComparison(Goal))
      return decideComparison(Comparison);
    if (isAnyOf(Goal, {"var", "nonvar"}, 1))
      return Known.isNonvar(Goal.arg(0)) ? Term::boolean(is(Goal, "nonvar", 1)) : Term();
    if (isMonotonicTypeTest(Goal)) {
      const bool Deep = isAnyOf(Goal, {"ground", "is_list"}, 1);
      return (Deep ? Known.isGround(Goal) : Known.isNonvar(Goal.arg(0))) ? typeTest(Goal) : Term();
    }
  } else if (const Term Clauses = unfold(Goal)) {
    const VariableFacts Before = Known;
    Unfolding.push_back(functorOf(Goal));
    Term Result = decide(Clauses);
    Unfolding.pop_back();
    if (Result)
      return Result;
    Known = Before;
  }
  const GoalBehaviour Does = File.Goals.classify(Goal);
  return Does.Level <= Purity::Stateless && !Does.Prints && Known.isGround(Goal)
             ? Term::operation(Op::Test, {Goal})
             : Term();
}

} // namespace chrconf::prolog
