#include "theory/Theory.h"

#include "theory/Conditions.h"
#include "theory/Store.h"

namespace chrconf {

uint64_t typeSignature(const Term &T) {
  if (T.isVariable()) {
    const Type &Ty = T.domain();
    return mix(mix(static_cast<uint64_t>(Ty.Kind), Ty.Bits), (Ty.Signed ? 2 : 0) + T.isGround());
  }
  uint64_t Signature = 0;
  if (T.hasVariables())
    for (const Term &Arg : T.args())
      Signature = mix(Signature, typeSignature(Arg));
  return Signature;
}

/// A value in general position: unlikely to satisfy an equation by chance.
static Term arbitraryValue(const Term &Variable) {
  const Type &Ty = Variable.domain();
  const auto Number = static_cast<Int>(mix(17, Variable.id()) % 997) + Int{1000} * Variable.id();
  switch (Ty.Kind) {
  case TypeKind::Integer:
    return Term::integer(Ty.wrap(Number), Ty);
  case TypeKind::Number:
    return Term::integer(Number);
  case TypeKind::Float:
    return Term::floating(static_cast<double>(Number), Ty);
  case TypeKind::Bool:
    return Term::boolean(Number % 2 != 0);
  case TypeKind::String:
    return Term::string(toString(Number));
  case TypeKind::Opaque:
  case TypeKind::Term:
    break;
  }
  return {};
}

bool Theory::evaluatesTo(bool Expected, const Term &Condition, Bindings Values) {
  for (const Term &V : variablesOf({Condition})) {
    Values.resize(std::max<size_t>(Values.size(), V.id() + 1));
    if (!Values[V.id()])
      Values[V.id()] = arbitraryValue(V);
  }
  const Term Value = Rewriter.instantiate(Condition, Values);
  return Expected ? Value.isTrue() : Value.isFalse();
}

const Theory::Knowledge &Theory::study(const Terms &Constraints, bool MaySolve) {
  static const Knowledge Nothing;
  static const Knowledge Anything = {false, Bindings()};
  if (Constraints.empty())
    return Anything;
  const Term All = Term::operation(Op::And, Constraints);
  const Term Key = Term::compound({}, {All, Term::integer(typeSignature(All))});
  Work.spend(All.size());
  if (const auto Known = Studied.find(Key); Known != Studied.end())
    return Known->second;

  Knowledge Learned;
  if (Bindings Guess; evaluatesTo(true, All, Guess)) {
    Learned.Solution = Guess;
  } else if (!MaySolve) {
    return Nothing;
  } else {
    const Solver::Answer Answer = Arithmetic.check(Constraints, Work, &Guess);
    GivenUp += Answer == Solver::Answer::GaveUp ? 1 : 0;
    Learned.Unsatisfiable = Answer == Solver::Answer::Unsatisfiable;
    if (Answer == Solver::Answer::Possible && evaluatesTo(true, All, Guess))
      Learned.Solution = Guess;
  }
  return Studied.emplace(Key, std::move(Learned)).first->second;
}

/// Conditions on terms and plain disequalities cannot contradict each other, unless directly.
static bool needsSolver(const Term &Condition) {
  return Condition.is(Op::Or) || (isArithmetic(Condition) && !isPlainDisequality(Condition));
}

bool Theory::isUnsatisfiable(const Terms &Constraints) {
  return std::any_of(Constraints.begin(), Constraints.end(), needsSolver) &&
         study(Constraints, true).Unsatisfiable;
}

bool Theory::entails(const Terms &Constraints, const Term &Condition) {
  Work.spend(1);
  if (Condition.isLiteral())
    return Condition.isTrue();
  const Terms &Args = Condition.args();
  const auto Entailed = [&](const Term &Part) { return entails(Constraints, Part); };
  if (Condition.is(Op::And))
    return std::all_of(Args.begin(), Args.end(), Entailed);
  if (std::find(Constraints.begin(), Constraints.end(), Condition) != Constraints.end())
    return true;
  if (Condition.is(Op::Apart) || isPlainDisequality(Condition)) {
    Store Trial(*this, Constraints);
    Trial.tell(negation(Condition));
    return !Trial.settle();
  }
  if (!isArithmetic(Condition))
    return Condition.is(Op::Or) && std::any_of(Args.begin(), Args.end(), Entailed);

  const bool Constrained = std::any_of(Constraints.begin(), Constraints.end(), needsSolver);
  if (!Constrained && Condition.is(Op::Same) && !Args[0].isOperation() && !Args[1].isOperation())
    return false;
  // One solution in which the condition is false spares the solver.
  if (const Knowledge &Known = study(Constraints, Constrained);
      Known.Solution && evaluatesTo(false, Condition, *Known.Solution))
    return false;
  Terms Denial = Constraints;
  Denial.push_back(negation(Condition));
  return study(Denial, true).Unsatisfiable;
}

} // namespace chrconf
