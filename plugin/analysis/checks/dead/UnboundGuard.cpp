// A Prolog guard that tests a variable before anything can have bound it. In C++ such a rule does
// not compile.

#include "analysis/checks/dead/DeadRules.h"
#include "ir/prolog/GuardCall.h"
#include "theory/Conditions.h"

namespace chrconf {

namespace {

/// Follows a guard from left to right. A variable is *fresh* until a head or a goal has held it.
class FreshVariableSearch {
public:
  FreshVariableSearch(const Program &Source, const Rule &R) : Source(Source) {
    for (const Term &Head : R.heads())
      meet(Head);
  }

  /// Whether \p Condition never holds. `Variable` and `Culprit` then say why.
  bool neverHolds(const Term &Condition) {
    if (Condition.is(Op::Test) || Condition.is(Op::Foreign)) {
      const std::optional<GuardCall> Call = GuardCall::from(Condition.arg(0));
      return neverHolds(Call ? Call->Goal : Condition.arg(0));
    }
    const auto Fails = [this](const Term &Part) { return neverHolds(Part); };
    const Terms &Parts = Condition.args();
    bool Never = false;
    if (Condition.is(Op::And) || isGoal(Condition, {",", "->", "*->"}, 2))
      Never = std::any_of(Parts.begin(), Parts.end(), Fails);
    else if (Condition.is(Op::Or) || isGoal(Condition, {";"}, 2))
      Never = !Parts.empty() && std::all_of(Parts.begin(), Parts.end(), Fails);
    else if (const Term Needed = neededBy(Condition); Needed && !isRedefined(Condition))
      Never = blame(Needed, Condition);
    meet(Condition);
    return Never;
  }

  Term Variable;
  Term Culprit;

private:
  static bool isGoal(const Term &T, std::initializer_list<std::string_view> Functors,
                     size_t Arity) {
    return T.isCompound() && T.arity() == Arity &&
           std::find(Functors.begin(), Functors.end(), T.name().str()) != Functors.end();
  }

  void meet(const Term &T) {
    forEachSubterm(T, [this](const Term &V) {
      if (V.isVariable())
        Met.insert(V.id());
    });
  }

  bool blame(const Term &Needed, const Term &Goal) {
    Variable = Needed;
    Culprit = Goal;
    return true;
  }

  bool isFresh(const Term &T) const { return T.isVariable() && !Met.contains(T.id()); }

  /// A fresh variable of \p T that is not in \p Other, or null.
  Term freshIn(const Term &T, const Term &Other = Term::boolean(true)) const {
    for (const Term &V : variablesOf({T}))
      if (isFresh(V) && !occurs(V.id(), Other))
        return V;
    return {};
  }

  /// The side of \p Equation that is a fresh variable, and so unifies with the other; or null.
  Term freshSide(const Term &Equation) const {
    for (const size_t Side : {0, 1})
      if (const Term &V = Equation.arg(Side); isFresh(V) && !occurs(V.id(), Equation.arg(1 - Side)))
        return V;
    return {};
  }

  /// A fresh variable that only one side of \p Equation holds, so that the two differ; or null.
  Term freshDifference(const Term &Equation) const {
    const Term InLeft = freshIn(Equation.arg(0), Equation.arg(1));
    return InLeft ? InLeft : freshIn(Equation.arg(1), Equation.arg(0));
  }

  /// A fresh variable because of which \p Goal fails or raises an error, or null.
  Term neededBy(const Term &Goal) const {
    if (isGoal(Goal, {"\\="}, 2))
      return freshSide(Goal);
    if (isGoal(Goal, {"=="}, 2))
      return freshDifference(Goal);
    if (isGoal(Goal, {"<", ">", "=<", ">=", "=:=", "=\\="}, 2) || isGoal(Goal, {"ground"}, 1))
      return freshIn(Goal);
    if (isGoal(Goal, {"is"}, 2))
      return freshIn(Goal.arg(1));
    if (isGoal(Goal,
               {"nonvar", "atom", "atomic", "number", "integer", "float", "rational", "string",
                "compound", "callable", "is_list"},
               1))
      return isFresh(Goal.arg(0)) ? Goal.arg(0) : Term();
    if (!isGoal(Goal, {"\\+", "not"}, 1))
      return {};
    const Term &Denied = Goal.arg(0);
    if (isGoal(Denied, {"="}, 2))
      return freshSide(Denied);
    if (isGoal(Denied, {"\\=="}, 2))
      return freshDifference(Denied);
    return isGoal(Denied, {"var"}, 1) && isFresh(Denied.arg(0)) ? Denied.arg(0) : Term();
  }

  bool isRedefined(const Term &Goal) const {
    const Terms &Clauses = Source.FrontEnd.Used.Clauses;
    return Source.findConstraint(Goal) != nullptr ||
           std::any_of(Clauses.begin(), Clauses.end(),
                       [&](const Term &Clause) { return Symbol(Clause.arg(0)) == Goal; });
  }

  const Program &Source;
  std::unordered_set<VarId> Met;
};

} // namespace

/// \p Goal with its variables as the user named them. Where the body shares a guard's local `X`,
/// the front end gives the guard a copy named `X0`, and begins the body by finding the value again.
static Term withWrittenNames(const Term &Goal, const Rule &R) {
  const Terms InBody = variablesOf(R.Body);
  const Terms InRule = variablesOf({R.Guard, Term::compound("heads", R.heads())});
  return mapVariables(Goal, [&](const Term &Copy) {
    const auto IsOriginal = [&](const Term &V) {
      return V.name().str() + "0" == Copy.name().str() && !contains(InRule, V);
    };
    const auto Original = std::find_if(InBody.begin(), InBody.end(), IsOriginal);
    return Original == InBody.end() || contains(InBody, Copy) ? Copy : *Original;
  });
}

std::optional<Fault> findUnboundGuard(const Program &Source, RuleId Id) {
  const Rule &R = Source.Rules[Id];
  FreshVariableSearch Search(Source, R);
  if (!Search.neverHolds(R.Guard))
    return std::nullopt;
  Fault Dead = deadRule(Id, DeadReason::UnboundInGuard);
  Dead.Subjects = {withWrittenNames(Search.Variable, R), withWrittenNames(Search.Culprit, R)};
  return Dead;
}

} // namespace chrconf
