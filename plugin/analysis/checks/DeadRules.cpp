// chr-dead-rule: the rules that an engine never fires. A fault's `Causes` are the earlier rules
// that always remove the rule's atoms first, in order. If there are none, its guard never holds.

#include "analysis/Assumptions.h"
#include "analysis/ProgramAnalysis.h"
#include "analysis/run/RuleOrder.h"
#include "analysis/state/Steps.h"
#include "theory/Conditions.h"

#include <set>

namespace chrconf {

namespace {

class DeadRuleSearch {
public:
  explicit DeadRuleSearch(Context &Ctx)
      : Ctx(Ctx), Index(Ctx.Source, allRules(Ctx.Source), Ctx.Work) {}

  std::optional<Fault> examine(RuleId Id) {
    std::optional<Fault> Found;
    Ctx.attempt(Ctx.WorkShares.deadRule(), [&] {
      const PreparedClauses &Clauses = Ctx.clauses(Id);
      std::set<RuleId> Preemptors;
      if (dependsOnUserEquality(Id) ||
          !std::all_of(Clauses.begin(), Clauses.end(),
                       [&](const PreparedClause &C) { return isPreempted(C, Preemptors); }))
        return;
      Found = {Check::DeadRule, Id, {Preemptors.begin(), Preemptors.end()}};
      Terms Guards = {Ctx.rule(Id).Guard};
      for (const RuleId Earlier : Preemptors)
        Guards.push_back(Ctx.rule(Earlier).Guard);
      Found->Assumptions = assumptionsOf(Guards, Ctx.Source);
    });
    return Found;
  }

private:
  /// Whether reasoning about the guard assumes that equal values cannot be told apart.
  bool dependsOnUserEquality(RuleId Id) const {
    return anySubterm(Ctx.rule(Id).Guard, [](const Term &T) {
      return std::any_of(T.args().begin(), T.args().end(), [&T](const Term &Arg) {
        return Arg.type().is(TypeKind::Opaque) ||
               (T.is(Op::Call) && Arg.type().is(TypeKind::Float));
      });
    });
  }

  /// Whether \p Where gives a value to each variable that \p Earlier needs as an operand. Even an
  /// entailed guard waits while an operand is unbound.
  static bool hasOperands(const PreparedClause &Earlier, const Match &Where) {
    const Terms Variables = variablesOf(Earlier.Heads);
    return std::all_of(Variables.begin(), Variables.end(), [&](const Term &V) {
      return !V.isGround() || Where.Values[V.id()].isGround();
    });
  }

  /// Whether some earlier rule fires first wherever \p C could fire. Adds those rules to
  /// \p Preemptors.
  bool isPreempted(const PreparedClause &C, std::set<RuleId> &Preemptors) {
    constexpr size_t MaxConditions = 32;
    BuiltinStore Builtins(Ctx.Logic);
    Builtins.tell(allOf(C.Guard));
    if (!Builtins.settle())
      return true;
    const State S = State::initial(Builtins.resolve(C.Heads), Builtins.constraints(), C.Variables);
    Terms Conditions;
    RuleIds Contributors;
    for (const RuleId Id : Index.candidates(S.Atoms)) {
      if (Conditions.size() > MaxConditions)
        break;
      for (const PreparedClause &Earlier : Ctx.clauses(Id)) {
        if (dependsOnUserEquality(Id) || !preempts(Earlier, C, Ctx, Index))
          continue;
        forEachMatch(Earlier, S, Ctx.Logic, Matching::Conditional, [&](const Match &Where) {
          if (hasOperands(Earlier, Where) && Where.Open.empty()) {
            Conditions = {Term::boolean(true)};
            Contributors = {Id};
            return false;
          }
          if (hasOperands(Earlier, Where)) {
            Conditions.push_back(allOf(Where.Open));
            Contributors.push_back(Id);
          }
          return Conditions.size() <= MaxConditions;
        });
      }
      if (anyOf(Conditions).isTrue())
        break;
    }
    Preemptors.insert(Contributors.begin(), Contributors.end());
    return Ctx.Logic.entails(S.Constraints, anyOf(Conditions));
  }

  Context &Ctx;
  const RuleIndex Index;
};

/// \p T with Prolog's numbers no longer taken for integers.
Term withFloats(const Term &T) {
  if (!T.hasOperations())
    return T;
  Terms Args;
  std::transform(T.args().begin(), T.args().end(), std::back_inserter(Args), withFloats);
  const bool MayBeFloat =
      T.isOperation() && needsScalars(T.op()) && T.domain().is(TypeKind::Integer) &&
      !T.is(Op::Div) && !T.has(OpTrait::IntegersOnly) &&
      std::any_of(Args.begin(), Args.end(),
                  [](const Term &Arg) { return !Arg.type().is(TypeKind::Integer); });
  return MayBeFloat ? Term::operation(T.op(), Type::number(), std::move(Args))
                    : T.withArgs(std::move(Args));
}

/// \p T with each operand that is one of \p Expressions replaced by its value, of which nothing is
/// known. Arithmetic on it then does not imply that it is a number.
Term withUnknownValues(const Term &T, const Terms &Expressions) {
  if (!T.hasOperations())
    return T;
  const bool Computes = T.isOperation() && needsScalars(T.op());
  Terms Args;
  for (const Term &Arg : T.args())
    Args.push_back(Computes && contains(Expressions, Arg) ? Term::call("is", T.domain(), {Arg})
                                                          : withUnknownValues(Arg, Expressions));
  return T.withArgs(std::move(Args));
}

/// The guard of \p R, where an argument may be an expression such as `1 + 2` unless a declaration
/// or a type test says that it is a number.
Term withExpressions(const Rule &R) {
  Terms Expressions = variablesOf(R.heads());
  const Terms Tests = conjuncts(R.Guard);
  std::erase_if(Expressions, [&Tests](const Term &V) {
    return V.type().isScalar() || contains(Tests, Term::operation(Op::IsNumber, {V})) ||
           contains(Tests, Term::operation(Op::IsInteger, {V}));
  });
  return withUnknownValues(withFloats(R.Guard), Expressions);
}

/// \p Source with the guards that \p GuardOf gives, and with bodies that do nothing: a rule fires
/// whatever its body would then demand of the arguments.
template <typename Fn>
Program withGuards(Program Source, Fn GuardOf) {
  for (Rule &R : Source.Rules) {
    R.Guard = GuardOf(R);
    R.Body.assign(R.Body.empty() ? 0 : 1, Term::boolean(true));
  }
  return Source;
}

} // namespace

static std::vector<Fault> deadRules(Context &Ctx) {
  std::vector<Fault> Found;
  DeadRuleSearch Search(Ctx);
  for (RuleId Id = 0; Id < Ctx.Source.Rules.size(); ++Id)
    if (std::optional<Fault> Dead = Search.examine(Id))
      Found.push_back(std::move(*Dead));
  if (Found.empty() || !Ctx.Source.dialect().OperandsAreUntyped)
    return Found;

  // Proofs take Prolog's operands for integers, but a query may hold floats and expressions too.
  const Program WithFloats =
      withGuards(Ctx.Source, [](const Rule &R) { return withFloats(R.Guard); });
  const Program WithExpressions = withGuards(Ctx.Source, withExpressions);
  Context FloatCtx(WithFloats, Ctx);
  Context ExpressionCtx(WithExpressions, Ctx);
  DeadRuleSearch OnFloats(FloatCtx);
  DeadRuleSearch OnExpressions(ExpressionCtx);
  std::vector<Fault> Confirmed;
  for (const Fault &Candidate : Found) {
    const RuleId Id = Candidate.Rule;
    const bool TakesExpressions = ExpressionCtx.rule(Id).Guard != FloatCtx.rule(Id).Guard;
    if (std::optional<Fault> Dead = OnFloats.examine(Id);
        Dead && (!TakesExpressions || OnExpressions.examine(Id)))
      Confirmed.push_back(std::move(*Dead));
  }
  return Confirmed;
}

void findDeadRules(ProgramAnalysis &Analysis, Result &Out) {
  for (Fault &Dead : deadRules(Analysis.Ctx))
    Out.Faults.push_back(std::move(Dead));
}

} // namespace chrconf
