#include "prolog/emit/PrologRule.h"

#include "prolog/emit/PrologTests.h"

#include <algorithm>
#include <utility>

namespace chrconf::prolog {
namespace {

Term either(const Term &Test, const Term &Then, const Term &Else) {
  return make(";", {make("->", {Test, Then}), Else});
}

/// Converts the heads, the guard and the body of one rule.
class PrologConverter : PrologTests {
public:
  PrologConverter(const Rule &Source, PrologFile &File) : PrologTests(Source, File) {}

  Terms atoms(const Terms &Heads) {
    Terms Converted;
    Terms Unused;
    for (const Term &Head : Heads)
      Converted.push_back(renamed(data(Head, Unused)));
    return Converted;
  }

  Term guard(const Term &Condition) {
    // A division by zero in one alternative ends the whole guard.
    Catching = anySubterm(Condition, [](const Term &T) { return T.is(Op::Or) || T.is(Op::Not); }) &&
               anySubterm(Condition, mayDivideByZero);
    Terms Goals;
    test(Condition, true, Goals);
    if (!std::exchange(Catching, false))
      return join(",", Goals);
    const Term Error = make("error", {make("evaluation_error", {temporary()}), temporary()});
    return make("catch", {join(",", Goals), Error, make("fail")});
  }

  void goal(const Term &Goal, Terms &Out) {
    if (Goal.is(Op::And)) {
      for (const Term &Part : Goal.args())
        goal(Part, Out);
    } else if (Goal.is(Op::If)) {
      const VariableSets Before = Known;
      Terms Parts[3];
      test(Goal.arg(0), true, Parts[0]);
      goal(Goal.arg(1), Parts[1]);
      Known = Before;
      goal(Goal.arg(2), Parts[2]);
      Known.Ground = Before.Ground;
      Out.push_back(either(join(",", Parts[0]), join(",", Parts[1]), join(",", Parts[2])));
    } else if (Goal.isCompound()) {
      Out.push_back(renamed(delayed(Goal, Out)));
    } else if (Goal.is(Op::Effect)) {
      effect(Goal, Out);
    } else if (Goal.is(Op::Same)) {
      unify(Goal.arg(0), Goal.arg(1), Out);
    } else if (Goal.is(Op::Apart) || (Goal.is(Op::Not) && Goal.arg(0).is(Op::Same))) {
      const Term &Sides = Goal.is(Op::Not) ? Goal.arg(0) : Goal;
      Out.push_back(delayed(make(isGround(Sides) ? "\\==" : "dif", Sides.args()), Out));
    } else {
      whenBound(Goal, Out, [&](Terms &Goals) { test(Goal, true, Goals); });
    }
    note(Goal, Known.Seen);
  }

  Term exampleGoal(const Term &Goal) {
    if (Goal.isFalse())
      return make("fail");
    if (Goal.isCompound() && !File.Constraints.contains(functorOf(Goal)))
      refuse(Goal, "is neither a constraint nor an equation");
    Terms Computations;
    const Term Plain = data(Goal.isCompound() ? Goal : make("=", Goal.args()), Computations);
    if (!Computations.empty())
      refuse(Goal, "has a value that Prolog must compute");
    return Goal.isCompound() ? renamed(Plain) : Plain;
  }

private:
  Term renamed(const Term &Atom) const {
    return make(File.Constraints.at(functorOf(Atom)), Atom.args());
  }

  /// Runs the goals that \p Write gives as soon as \p Operands is ground.
  template <typename Fn>
  void whenBound(const Term &Operands, Terms &Out, Fn Write) {
    Terms Awaited = variablesOf({Operands});
    std::erase_if(Awaited, [&](const Term &V) { return isGround(V); });
    if (Awaited.empty())
      return Write(Out);
    note(Operands, Known.Seen);
    const VariableSets Before = Known;
    note(Operands, Known.Ground);
    Terms Goals;
    Write(Goals);
    Known = Before;
    const Term Ready = make("ground", {Awaited.size() == 1 ? Awaited[0] : makeList(Awaited)});
    Out.push_back(make("when", {Ready, join(",", Goals)}));
  }

  /// As `data`, but a computation that lacks its operands leaves a variable to be bound later.
  Term delayed(const Term &T, Terms &Out) {
    if (isGround(T) || !T.hasOperations())
      return data(T, Out);
    if (T.isOperation()) {
      Term Result = Term::variable(Next++, "R");
      whenBound(T, Out, [&](Terms &Goals) { assign(Result, data(T, Goals), Goals); });
      return Result;
    }
    Terms Args;
    for (const Term &Arg : T.args())
      Args.push_back(delayed(Arg, Out));
    return T.withArgs(std::move(Args));
  }

  void unify(const Term &A, const Term &B, Terms &Out) {
    if (A.isOperation() && !B.isOperation())
      return unify(B, A, Out);
    const bool Ground = isGround(A) || isGround(B);
    if (B.isOperation() && A.isVariable()) {
      whenBound(B, Out, [&](Terms &Goals) { assign(A, data(B, Goals), Goals); });
      if (isGround(B))
        note(A, Known.Ground);
      return;
    }
    const auto IsSafe = [&](const Term &X, const Term &Y) {
      return X.type().isScalar() || (X.isVariable() && hasNew(X) && !occurs(X.id(), Y));
    };
    const bool Safe = Ground || !File.HasCompounds || IsSafe(A, B) || IsSafe(B, A);
    Out.push_back(make(Safe ? "=" : "unify_with_occurs_check", {delayed(A, Out), delayed(B, Out)}));
    if (Ground && !A.hasOperations() && !B.hasOperations())
      note(make("both", {A, B}), Known.Ground);
  }

  void effect(const Term &Goal, Terms &Out) {
    const Term Call = make(Goal.name(), Goal.args());
    if (File.Source.Language == Syntax::Prolog) {
      Out.push_back(Call);
      return;
    }
    Name &Chosen = File.Effects[functorOf(Call)];
    if (Chosen.empty())
      Chosen = File.choose(functorOf(Call));
    Terms Values = Goal.args();
    std::erase_if(Values, [](const Term &Arg) { return !Arg.type().isScalar(); });
    whenBound(make("values", Values), Out,
              [&](Terms &Goals) { Goals.push_back(make(Chosen, delayed(Call, Goals).args())); });
  }
};

} // namespace

Example toProlog(const Example &Source, PrologFile &File) {
  Example Out = Source;
  PrologConverter Convert({.Kept = Source.Query, .Body = Source.Expected}, File);
  for (Terms *Part : {&Out.Query, &Out.Expected})
    for (Term &Goal : *Part)
      Goal = Convert.exampleGoal(Goal);
  nameVariables({&Out.Query, &Out.Expected}, nullptr);
  return Out;
}

Rule toProlog(const Rule &Source, PrologFile &File) {
  PrologConverter Convert(Source, File);
  Rule Out = Source;
  Out.Kept = Convert.atoms(Source.Kept);
  Out.Removed = Convert.atoms(Source.Removed);
  Terms Guard = split(",", Convert.guard(Source.Guard));
  Out.Body.clear();
  for (const Term &Goal : Source.Body)
    Convert.goal(Goal, Out.Body);
  nameVariables({&Out.Kept, &Out.Removed, &Guard, &Out.Body}, nullptr);
  Out.Guard = is(Guard[0], "true", 0) ? Term::boolean(true) : Term::operation(Op::And, Guard);
  return Out;
}

} // namespace chrconf::prolog
