#include "theory/Theory.h"

#include "theory/Bounds.h"
#include "theory/BuiltinStore.h"
#include "theory/Conditions.h"
#include "theory/TermOrder.h"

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

/// A value for \p Variable that is unlikely to satisfy an equation by chance.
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

static bool isValueOf(const Term &Variable, const Term &Value) {
  const Type &Ty = Variable.domain();
  if (!Value || Ty.is(TypeKind::Number))
    return Value && Ty.includes(Value.type());
  return Value.type() == Ty && (!Ty.is(TypeKind::Integer) || Ty.fits(Value.intValue()));
}

/// Whether \p Values, with any values for the variables that it lacks, satisfies \p Conditions.
bool Theory::satisfies(const Bindings &Values, const Terms &Conditions, const Terms &Variables) {
  Work.spend(2 * Variables.size());
  Bindings Complete;
  for (const Term &V : Variables) {
    const bool Given = V.id() < Values.size() && isValueOf(V, Values[V.id()]);
    Complete.resize(std::max<size_t>(Complete.size(), V.id() + 1));
    Complete[V.id()] = Given ? Values[V.id()] : arbitraryValue(V);
  }
  // The last condition is the newest, and the likeliest to be false.
  bool Holds = false;
  Budget::withinSize([&] {
    Holds = std::all_of(Conditions.rbegin(), Conditions.rend(), [&](const Term &Condition) {
      return Rewriter.instantiate(Condition, Complete).isTrue();
    });
  });
  return Holds;
}

/// Tries the solver's recent solutions on \p Conditions. Successive questions are often alike.
bool Theory::hasKnownSolution(const Terms &Conditions) {
  const Terms Variables = variablesOf(Conditions);
  const auto Found = std::find_if(Solutions.begin(), Solutions.end(), [&](const Bindings &Values) {
    return satisfies(Values, Conditions, Variables);
  });
  if (Found == Solutions.end())
    return satisfies({}, Conditions, Variables);
  std::rotate(Solutions.begin(), Found, Found + 1);
  return true;
}

bool Theory::provesUnsatisfiable(const Terms &Conditions) {
  constexpr size_t MaxSolutions = 12;
  Work.spend(4 * Conditions.size());
  if (boundsContradict(Conditions))
    return true;
  const Term All = Term::operation(Op::And, Conditions);
  const Term Key = Term::compound({}, {All, Term::integer(typeSignature(All))});
  Work.spend(All.size());
  if (const auto Known = Unsatisfiable.find(Key); Known != Unsatisfiable.end())
    return Known->second;
  if (hasKnownSolution(Conditions))
    return Unsatisfiable[Key] = false;
  Bindings Model;
  const Solver::Answer Answer = Arithmetic.check(Conditions, Work, &Model);
  GivenUp += Answer == Solver::Answer::GaveUp ? 1 : 0;
  if (Answer == Solver::Answer::Possible) {
    Solutions.insert(Solutions.begin(), std::move(Model));
    Solutions.resize(std::min(Solutions.size(), MaxSolutions));
  }
  return Unsatisfiable[Key] = Answer == Solver::Answer::Unsatisfiable;
}

/// Conditions on terms and plain disequalities need no solver: they contradict each other only if
/// one is the negation of another, which `BuiltinStore` sees.
static bool needsSolver(const Term &Condition) {
  return Condition.is(Op::Or) || (isScalarCondition(Condition) && !isPlainDisequality(Condition));
}

bool Theory::isUnsatisfiable(const Terms &Constraints) {
  return std::any_of(Constraints.begin(), Constraints.end(), needsSolver) &&
         provesUnsatisfiable(Constraints);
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
  if (Condition.is(Op::Apart) || isPlainDisequality(Condition) || isTermOrder(Condition)) {
    BuiltinStore Trial(*this, Constraints);
    Trial.tell(negation(Condition));
    return !Trial.settle();
  }
  if (!isScalarCondition(Condition))
    return Condition.is(Op::Or) && std::any_of(Args.begin(), Args.end(), Entailed);

  const bool Constrained = std::any_of(Constraints.begin(), Constraints.end(), needsSolver);
  if (!Constrained && Condition.is(Op::Same) && !Args[0].isOperation() && !Args[1].isOperation())
    return false;
  Terms Negated = Constraints;
  Negated.push_back(negation(Condition));
  return provesUnsatisfiable(Negated);
}

} // namespace chrconf
