#include "Interpreter.h"

#include <algorithm>

namespace chrconf::property {

bool match(const Term &Pattern, const Term &T, Environment &Values) {
  if (Pattern.isVariable())
    return Values.emplace(Pattern.id(), T).first->second == T;
  if (!Pattern.isCompound() || !T.isCompound())
    return Pattern == T;
  bool Matches = Pattern.name() == T.name() && Pattern.arity() == T.arity();
  for (size_t I = 0; Matches && I < T.arity(); ++I)
    Matches = match(Pattern.arg(I), T.arg(I), Values);
  return Matches;
}

namespace {

/// Above the ids of all variables in a canonical configuration.
constexpr VarId FirstNew = 1000;

Term resolve(const Term &T, const Environment &Bound) {
  return mapVariables(T, [&Bound](const Term &V) {
    return Bound.contains(V.id()) ? resolve(Bound.at(V.id()), Bound) : V;
  });
}

bool unify(const Term &Left, const Term &Right, Environment &Bound) {
  const Term A = resolve(Left, Bound);
  const Term B = resolve(Right, Bound);
  if (A == B)
    return true;
  if (A.isVariable())
    return !occurs(A.id(), B) && Bound.emplace(A.id(), B).second;
  if (B.isVariable())
    return unify(B, A, Bound);
  bool Unifies = A.isCompound() && B.isCompound() && A.name() == B.name() && A.arity() == B.arity();
  for (size_t I = 0; Unifies && I < A.arity(); ++I)
    Unifies = unify(A.arg(I), B.arg(I), Bound);
  return Unifies;
}

Term number(const Type &Ty, Int Value) {
  if (Ty.Signed && !Ty.fits(Value))
    throw OutOfBounds{};
  return Term::integer(Ty.wrap(Value), Ty);
}

Term apply(Op Code, const Type &Ty, Int A, Int B) {
  if (isComparison(Code)) {
    const bool Holds =
        isEquality(Code) ? A == B : (Code == Op::Lt || Code == Op::Ge ? A < B : A > B);
    return Term::boolean(Holds == (Code == Op::Eq || Code == Op::Lt || Code == Op::Gt));
  }
  switch (static_cast<ArithmeticOp>(Code)) {
  case ArithmeticOp::Add:
    return number(Ty, A + B);
  case ArithmeticOp::Sub:
    return number(Ty, A - B);
  case ArithmeticOp::Mul:
    return number(Ty, A * B);
  case ArithmeticOp::Div:
    return number(Ty, A / B);
  case ArithmeticOp::Rem:
    return number(Ty, A % B);
  case ArithmeticOp::Mod:
    return number(Ty, (A % B + B) % B);
  case ArithmeticOp::Min:
    return number(Ty, std::min(A, B));
  case ArithmeticOp::Max:
    return number(Ty, std::max(A, B));
  case ArithmeticOp::Neg:
    return number(Ty, -A);
  case ArithmeticOp::Abs:
    return number(Ty, std::max(A, -A));
  case ArithmeticOp::FloorDiv: // `RuleWriter` writes none of these.
  case ArithmeticOp::Cast:
  case ArithmeticOp::BitAnd:
  case ArithmeticOp::BitOr:
  case ArithmeticOp::BitXor:
  case ArithmeticOp::BitNot:
  case ArithmeticOp::ShiftLeft:
  case ArithmeticOp::ShiftRight:
  case ArithmeticOp::PopCount:
    break;
  }
  wrongOpClass();
}

/// The guard and the body of one firing.
struct Firing {
  Environment Values;
  bool DividedByZero = false;

  /// Null after a division by zero, or for an operand that is no integer.
  Term value(const Term &T) {
    if (T.isVariable())
      return Values.emplace(T.id(), Term::variable(FirstNew + T.id(), {})).first->second;
    Terms Args;
    for (const Term &Arg : T.args())
      if (!Args.emplace_back(value(Arg)))
        return {};
    if (!T.isOperation())
      return T.isLiteral() ? T : T.withArgs(Args);
    if (!Args.front().isLiteral() || !Args.back().isLiteral())
      return {};
    DividedByZero |= T.has(OpTrait::Divides) && Args[1].intValue() == 0;
    return DividedByZero ? Term()
                         : apply(T.op(), T.domain(), Args[0].intValue(), Args.back().intValue());
  }

  bool identity(const Term &Condition, bool Same) {
    const auto IsLocal = [this](const Term &T) {
      return T.isVariable() && !Values.contains(T.id());
    };
    const Term Left = value(Condition.arg(0));
    if (Left && anySubterm(Condition.arg(1), IsLocal))
      return match(Condition.arg(1), Left, Values);
    const Term Right = Left ? value(Condition.arg(1)) : Left;
    Environment Trial;
    return Right && (Same ? Left == Right : !unify(Left, Right, Trial));
  }

  /// Whether \p Condition holds, or its negation if not \p Positive. Both may be false.
  bool holds(const Term &Condition, bool Positive = true) {
    const Terms &Args = Condition.args();
    const auto Holds = [&](const Term &Part) { return !DividedByZero && holds(Part, Positive); };
    if (Condition.is(Op::Not))
      return holds(Args[0], !Positive);
    if (Condition.is(Op::And) || Condition.is(Op::Or))
      return Condition.is(Op::And) == Positive ? std::all_of(Args.begin(), Args.end(), Holds)
                                               : std::any_of(Args.begin(), Args.end(), Holds);
    if (Condition.is(Op::Same) || Condition.is(Op::Apart))
      return identity(Condition, Condition.is(Op::Same) == Positive);
    const Term Truth = value(Condition);
    return Truth && Truth.isTrue() == Positive;
  }

  /// False if the goal fails.
  bool run(const Term &Goal, Terms &Atoms, Environment &Bound) {
    if (Goal.isCompound())
      return static_cast<bool>(Atoms.emplace_back(value(Goal)));
    if (!Goal.is(Op::Same))
      return holds(Goal);
    const Term Sides = value(Term::compound("=", Goal.args()));
    return Sides && unify(Sides.arg(0), Sides.arg(1), Bound);
  }
};

/// \p Raw in canonical form: the least of all ways to number the variables that the globals do not
/// reach.
Configuration canonical(const Configuration &Raw) {
  constexpr size_t MaxFree = 4;
  constexpr size_t MaxSize = 40;
  Terms Variables = variablesOf(Raw.Globals);
  const auto Fixed = static_cast<ptrdiff_t>(Variables.size());
  for (const Term &Atom : Raw.Atoms) {
    collectVariables(Atom, Variables);
    if (Variables.size() > Fixed + MaxFree || Atom.size() > MaxSize)
      throw OutOfBounds{};
  }
  const auto Rename = [&Variables](const Term &T) {
    return mapVariables(T, [&Variables](const Term &V) {
      const auto Id = std::find(Variables.begin(), Variables.end(), V) - Variables.begin();
      return Id == V.id() ? V : Term::variable(static_cast<VarId>(Id), {});
    });
  };
  std::optional<Configuration> Least;
  std::sort(Variables.begin() + Fixed, Variables.end());
  do {
    Configuration Next;
    std::transform(Raw.Globals.begin(), Raw.Globals.end(), std::back_inserter(Next.Globals),
                   Rename);
    std::vector<std::pair<Term, size_t>> Sorted;
    for (const Term &Atom : Raw.Atoms)
      Sorted.emplace_back(Rename(Atom), Sorted.size());
    std::sort(Sorted.begin(), Sorted.end());
    std::vector<size_t> Place(Sorted.size());
    for (const auto &[Atom, Old] : Sorted) {
      Place[Old] = Next.Atoms.size();
      Next.Atoms.push_back(Atom);
    }
    for (std::vector<size_t> Token : Raw.Fired) {
      for (size_t I = 1; I < Token.size(); ++I)
        Token[I] = Place[Token[I]];
      Next.Fired.insert(Token);
    }
    if (!Least || Next < *Least)
      Least = std::move(Next);
  } while (std::next_permutation(Variables.begin() + Fixed, Variables.end()));
  return *Least;
}

/// Calls \p Visit with the places and the firing of each tuple that matches and passes the guard.
template <typename Fn>
void forEachTuple(const Terms &Heads, const Term &Guard, const Terms &Atoms,
                  std::vector<size_t> &Tuple, const Environment &Values, const Fn &Visit) {
  if (Tuple.size() == Heads.size()) {
    if (Firing Attempt{Values}; Attempt.holds(Guard))
      Visit(Attempt);
    return;
  }
  for (size_t I = 0; I < Atoms.size(); ++I) {
    if (Atoms[I].name() != Heads[Tuple.size()].name() || std::count(Tuple.begin(), Tuple.end(), I))
      continue;
    if (Environment More = Values; match(Heads[Tuple.size()], Atoms[I], More)) {
      Tuple.push_back(I);
      forEachTuple(Heads, Guard, Atoms, Tuple, More, Visit);
      Tuple.pop_back();
    }
  }
}

void removeAtom(Configuration &State, size_t Place) {
  State.Atoms.erase(State.Atoms.begin() + static_cast<ptrdiff_t>(Place));
  std::set<std::vector<size_t>> Left;
  for (std::vector<size_t> Token : State.Fired) {
    if (std::count(Token.begin() + 1, Token.end(), Place) != 0)
      continue;
    for (size_t I = 1; I < Token.size(); ++I)
      Token[I] -= Token[I] > Place ? 1 : 0;
    Left.insert(Token);
  }
  State.Fired = std::move(Left);
}

} // namespace

Configuration Configuration::of(const Terms &Query) { return of({Query}, Query); }

Configuration Configuration::of(const Snapshot &Shown, const Terms &Query) {
  if (Shown.Failed)
    return {true};
  Configuration Raw{false, variablesOf(Query), Shown.Atoms};
  for (const Term &Binding : Shown.Builtins)
    std::replace(Raw.Globals.begin(), Raw.Globals.end(), Binding.arg(0), Binding.arg(1));
  return canonical(Raw);
}

Configurations steps(const Program &Source, RuleId Id, const Configuration &From, Semantics How) {
  const Rule &R = Source.Rules[Id];
  Configurations Results;
  std::vector<size_t> Tuple;
  forEachTuple(R.heads(), R.Guard, From.Atoms, Tuple, {}, [&](Firing &Step) {
    Configuration Next = From;
    std::vector<size_t> Token = {Id};
    Token.insert(Token.end(), Tuple.begin(), Tuple.end());
    if (How == Semantics::History && R.isPropagation() && !Next.Fired.insert(Token).second)
      return;
    for (size_t Place = From.Atoms.size(); Place-- > 0;)
      if (std::count(Tuple.begin() + static_cast<ptrdiff_t>(R.Kept.size()), Tuple.end(), Place))
        removeAtom(Next, Place);
    Environment Bound;
    const bool Succeeds = std::all_of(R.Body.begin(), R.Body.end(), [&](const Term &Goal) {
      return Step.run(Goal, Next.Atoms, Bound);
    });
    for (Terms *Part : {&Next.Atoms, &Next.Globals})
      for (size_t I = 0; Succeeds && I < Part->size(); ++I)
        (*Part)[I] = resolve((*Part)[I], Bound);
    Results.insert(Succeeds ? canonical(Next) : Configuration{true});
  });
  return Results;
}

Configurations steps(const Program &Source, const Configuration &From, Semantics How) {
  Configurations Results;
  for (RuleId Id = 0; Id < Source.Rules.size(); ++Id)
    Results.merge(steps(Source, Id, From, How));
  return Results;
}

bool breaks(const Configuration &State, const Invariant &Never) {
  bool Found = false;
  std::vector<size_t> Tuple;
  forEachTuple(Never.Atoms, Never.Guard, State.Atoms, Tuple, {}, [&](Firing &) { Found = true; });
  return Found;
}

} // namespace chrconf::property
