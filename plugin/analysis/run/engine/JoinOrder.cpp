#include "analysis/run/engine/JoinOrder.h"

#include "theory/Conditions.h"

#include <unordered_set>

namespace chrconf::engine {

namespace {

/// The DSL has no node for a conversion.
Term withoutCasts(const Term &T) { return T.is(Op::Cast) ? withoutCasts(T.arg(0)) : T; }

/// A constant of a user's type may be a call without arguments.
bool isFunctionCall(const Term &T) { return T.is(Op::Call) && T.arity() > 0; }

class JoinPlanner {
public:
  JoinPlanner(const Rule &R, const Program &Source) : Tests(conjuncts(R.Guard)), Source(Source) {}

  void place(const Term &Head) {
    for (const Term &Variable : variablesOf({Head}))
      Known.insert(Variable.id());
  }

  /// How much of \p Head the placed heads give. A key with a variable counts more than a constant.
  unsigned selectivity(const Term &Head) const {
    constexpr size_t MaxKeyArguments = 64;
    const Constraint &Declared = *Source.findConstraint(Head);
    unsigned Score = 0;
    for (size_t I = 0; I < std::min(Head.arity(), MaxKeyArguments); ++I) {
      const Term &Arg = Head.arg(I);
      if (!Arg.hasVariables() || standsForConstant(Arg))
        Score += 1;
      else if (isKnown(Arg) || isGivenByGuard(Arg, Declared.Parameters[I]))
        Score += 4;
    }
    return Score;
  }

private:
  bool isKnown(const Term &T) const {
    return !anySubterm(T, [this](const Term &Part) {
      return isFunctionCall(Part) || (Part.isVariable() && !Known.contains(Part.id()));
    });
  }

  /// The front end moves a constant that is no literal from the head into the guard.
  bool standsForConstant(const Term &Arg) const {
    return Arg.isVariable() && Arg.name() == "_" &&
           std::any_of(Tests.begin(), Tests.end(),
                       [&](const Term &Test) { return Test.is(Op::Same) && Test.arg(0) == Arg; });
  }

  /// Whether \p Side is \p Variable, perhaps plus or minus a constant.
  static bool isOffsetOf(const Term &Side, const Term &Variable) {
    if (!Side.is(Op::Add) && !Side.is(Op::Sub))
      return Side == Variable;
    const Term Left = withoutCasts(Side.arg(0));
    const Term Right = withoutCasts(Side.arg(1));
    return (Left == Variable && Right.isLiteral()) ||
           (Side.is(Op::Add) && Right == Variable && Left.isLiteral());
  }

  bool isGivenByGuard(const Term &Arg, const Parameter &Taken) const {
    const auto IsPlainInteger = [](const Type &Ty) {
      return Ty.is(TypeKind::Integer) && Ty.Spelling.empty();
    };
    if (!Arg.isVariable() || !Taken.Ground || !IsPlainInteger(Taken.Ty) || Arg.type() != Taken.Ty)
      return false;
    return std::any_of(Tests.begin(), Tests.end(), [&](const Term &Test) {
      const auto Solves = [&](size_t Side) {
        return isOffsetOf(withoutCasts(Test.arg(Side)), Arg) && isKnown(Test.arg(1 - Side));
      };
      return Test.is(Op::Eq) && IsPlainInteger(Test.domain()) && (Solves(0) || Solves(1));
    });
  }

  Terms Tests;
  const Program &Source;
  std::unordered_set<VarId> Known;
};

} // namespace

uint64_t orderJoin(const Rule &R, uint32_t Active, std::vector<uint32_t> &Partners,
                   const Program &Source) {
  if (Partners.empty())
    return 0;
  const Terms Heads = R.heads();
  JoinPlanner Planner(R, Source);
  Planner.place(Heads[Active]);
  uint64_t Indexed = 0;
  for (auto Next = Partners.begin(); Next != Partners.end(); ++Next) {
    auto Best = Next;
    unsigned BestScore = 0;
    for (auto Other = Next; Other != Partners.end(); ++Other)
      if (const unsigned Score = Planner.selectivity(Heads[*Other]); Score > BestScore) {
        Best = Other;
        BestScore = Score;
      }
    std::rotate(Next, Best, Best + 1);
    Indexed |= uint64_t{BestScore > 0} << static_cast<size_t>(Next - Partners.begin());
    Planner.place(Heads[*Next]);
  }
  return Indexed;
}

} // namespace chrconf::engine
