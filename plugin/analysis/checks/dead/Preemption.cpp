#include "analysis/checks/dead/Preemption.h"

#include "analysis/Assumptions.h"
#include "theory/Conditions.h"

namespace chrconf {

bool Preemption::dependsOnUserEquality(RuleId Id) const {
  return anySubterm(Ctx.rule(Id).Guard, [](const Term &T) {
    return std::any_of(T.args().begin(), T.args().end(), [&T](const Term &Arg) {
      return Arg.type().is(TypeKind::Opaque) || (T.is(Op::Call) && Arg.type().is(TypeKind::Float));
    });
  });
}

/// Whether \p Where gives a value to each variable that \p Other needs as an operand. Even an
/// entailed guard waits while an operand is unbound.
static bool hasOperands(const PreparedClause &Other, const Match &Where) {
  const Terms Variables = variablesOf(Other.Heads);
  return std::all_of(Variables.begin(), Variables.end(), [&](const Term &V) {
    return !V.isGround() || Where.Values[V.id()].isGround();
  });
}

static Terms matchedAtoms(const Match &Where, const State &S) {
  Terms Matched;
  for (const uint32_t Atom : Where.Atoms)
    Matched.push_back(S.Atoms[Atom]);
  return Matched;
}

bool Preemption::covers(const PreparedClause &C, const Precedence &ComesFirst,
                        std::set<RuleId> &Preemptors) {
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
    for (const PreparedClause &Other : Ctx.clauses(Id)) {
      if (dependsOnUserEquality(Id) || !ComesFirst.OfClause(Other))
        continue;
      forEachMatch(Other, S, Ctx.Logic, Matching::Conditional, [&](const Match &Where) {
        if (hasOperands(Other, Where) &&
            (!ComesFirst.OfMatch || ComesFirst.OfMatch(Other, matchedAtoms(Where, S), S.Atoms))) {
          if (Where.Open.empty()) {
            Conditions = {Term::boolean(true)};
            Contributors = {Id};
            return false;
          }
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

Fault Preemption::faultOf(RuleId Id, const std::set<RuleId> &Preemptors) const {
  Fault Dead{Check::DeadRule, Id, {Preemptors.begin(), Preemptors.end()}};
  Terms Guards = {Ctx.rule(Id).Guard};
  for (const RuleId Other : Preemptors)
    Guards.push_back(Ctx.rule(Other).Guard);
  Dead.Assumptions = assumptionsOf(Guards, Ctx.Source);
  return Dead;
}

} // namespace chrconf
