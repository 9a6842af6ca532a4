#include "theory/Alternatives.h"

#include "theory/Conditions.h"

namespace chrconf {

namespace {

using Sequences = std::vector<Terms>;

void append(Sequences &To, const Sequences &More) {
  constexpr size_t MaxAlternatives = 256;
  if (To.size() + More.size() > MaxAlternatives)
    throw LimitReached{Limit::GuardSize};
  To.insert(To.end(), More.begin(), More.end());
}

/// Each of \p Firsts followed by each of \p Seconds.
Sequences product(Sequences Firsts, const Sequences &Seconds, Budget &Work) {
  const auto Extend = [&Work](Sequences Extended, const Terms &Second) {
    for (Terms &Sequence : Extended) {
      Work.spend(4 + Second.size());
      Sequence.insert(Sequence.end(), Second.begin(), Second.end());
    }
    return Extended;
  };
  if (Seconds.size() == 1)
    return Extend(std::move(Firsts), Seconds.front());
  Sequences All;
  for (const Terms &Second : Seconds) {
    for (const Terms &First : Firsts)
      Work.spend(First.size());
    append(All, Extend(Firsts, Second));
  }
  return All;
}

/// Whether \p Condition always has a truth value, so that the solver can take it whole.
bool isDecided(const Term &Condition) {
  return Condition.isGround() && isScalarCondition(Condition) &&
         !anySubterm(Condition, [](const Term &T) {
           return T.isOperation() && needsScalars(T.op()) &&
                  std::any_of(T.args().begin(), T.args().end(), [](const Term &Arg) {
                    return !Arg.type().isScalar() || Arg.type().is(TypeKind::Number);
                  });
         });
}

/// Whether \p Condition computes with a `chr::term`. If that holds no integer, the engine skips the
/// disjunct before any division in it, and no conjunction of tests can express that.
bool mayBeIllTyped(const Term &Condition) {
  return anySubterm(Condition, [](const Term &T) {
    return T.isOperation() && needsScalars(T.op()) && T.domain().Bits != 0 &&
           std::any_of(T.args().begin(), T.args().end(),
                       [](const Term &Arg) { return !Arg.type().isScalar(); });
  });
}

/// The disjunctive normal form of \p Written. \p Known holds the variables of the heads. A
/// disjunction with any other variable is always split, since only one disjunct may define it.
Sequences disjuncts(const Term &Written, const Terms &Known, Budget &Work) {
  const Term Condition = Written.is(Op::Not) ? negation(Written.arg(0)) : Written;
  if (Condition.is(Op::And)) {
    Sequences All = {{}};
    for (const Term &Part : Condition.args())
      All = product(std::move(All), disjuncts(Part, Known, Work), Work);
    return All;
  }
  const auto IsLocal = [&Known](const Term &T) {
    return T.isVariable() && std::find(Known.begin(), Known.end(), T) == Known.end();
  };
  if (Condition.is(Op::Or) && (!isDecided(Condition) || anySubterm(Condition, IsLocal))) {
    Sequences All;
    Terms Earlier;
    for (const Term &Part : Condition.args()) {
      const Term Reached = definedness(Term::operation(Op::Or, Earlier));
      Sequences Before = Reached.isTrue() ? Sequences{{}} : disjuncts(Reached, Known, Work);
      if (mayBeIllTyped(Term::operation(Op::Or, Earlier)) && !Reached.isTrue())
        Before = {{Term::operation(Op::Foreign, {Condition})}};
      append(All, product(std::move(Before), disjuncts(Part, Known, Work), Work));
      Earlier.push_back(Part);
    }
    return All;
  }
  if (Condition.is(Op::Not) && Condition != Written)
    return disjuncts(Condition, Known, Work);
  Terms Sequence = conjuncts(definedness(Written));
  Sequence.push_back(Condition);
  return {Sequence};
}

Sequences branches(const Term &Goal, const Terms &Known, Budget &Work) {
  if (Goal.is(Op::And)) {
    Sequences All = {{}};
    for (const Term &Part : Goal.args())
      All = product(std::move(All), branches(Part, Known, Work), Work);
    return All;
  }
  if (!Goal.is(Op::If))
    return {{Goal}};
  Sequences All;
  const auto Branch = [&](const Term &Condition, const Term &Then) {
    Sequences Taken = disjuncts(Condition, Known, Work);
    for (Terms &Sequence : Taken)
      for (Term &Test : Sequence)
        Test = Term::operation(Op::If, {Test});
    append(All, product(Taken, branches(Then, Known, Work), Work));
  };
  Branch(Goal.arg(0), Goal.arg(1));
  Branch(negation(Goal.arg(0)), Goal.arg(2));
  if (const Term Defined = definedness(Goal.arg(0)); !Defined.isTrue())
    Branch(negation(Defined), Term::boolean(false));
  return All;
}

} // namespace

std::vector<Alternative> alternativesOf(const Rule &Source, Budget &Work) {
  const Terms Known = variablesOf(Source.heads());
  const Sequences Guards = disjuncts(Source.Guard, Known, Work);
  const Sequences Bodies = branches(Term::operation(Op::And, Source.Body), Known, Work);
  constexpr size_t MaxAlternatives = 512;
  if (Guards.size() * Bodies.size() > MaxAlternatives)
    throw LimitReached{Limit::GuardSize};
  std::vector<Alternative> All;
  for (const Terms &Guard : Guards)
    for (const Terms &Body : Bodies)
      All.push_back({Guard, Body});
  return All;
}

} // namespace chrconf
