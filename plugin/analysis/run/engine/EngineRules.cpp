#include "analysis/run/engine/EngineRules.h"

#include "analysis/run/engine/JoinOrder.h"

#include <unordered_set>
#include <utility>

namespace chrconf::engine {

const Term &wildcard() {
  static const Term Any = Term::opaque(Type::opaque("_"), "_");
  return Any;
}

namespace {

/// Rewrites a rule so that the machine makes a variable just where the engine does.
class RuleCompiler {
public:
  Rule compile(Rule R) {
    for (const Term &Head : R.heads())
      note(Head);
    R.Guard = withWildcards(R.Guard, /*InBody=*/false);
    note(R.Guard);
    for (const Term &Goal : std::exchange(R.Body, {}))
      addGoal(Goal, R.Body);
    return R;
  }

private:
  bool isNew(const Term &T) const { return T.isVariable() && !Seen.contains(T.id()); }

  void note(const Term &T) {
    forEachSubterm(T, [this](const Term &Part) {
      if (Part.isVariable())
        Seen.insert(Part.id());
    });
  }

  /// In a body only the right side of a test is a pattern. A `_` on the left is a new variable.
  Term withWildcards(const Term &T, bool InBody) const {
    if (!T.hasOperations() || !T.hasVariables())
      return T;
    Terms Args;
    for (const Term &Arg : T.args()) {
      const bool IsPattern =
          (T.is(Op::Same) || T.is(Op::Apart)) && Arg.isCompound() && (!InBody || !Args.empty());
      const auto Replace = [this](const Term &V) {
        return isNew(V) && V.name() == "_" ? wildcard() : V;
      };
      Args.push_back(withWildcards(IsPattern ? mapVariables(Arg, Replace) : Arg, InBody));
    }
    return T.withArgs(std::move(Args));
  }

  void addGoal(const Term &Written, Terms &Body) {
    if (Written.is(Op::And)) {
      for (const Term &Part : Written.args())
        addGoal(Part, Body);
      return;
    }
    Term Goal = mapVariables(Written, [this](const Term &V) {
      const auto Found = Aliases.find(V.id());
      return Found != Aliases.end() ? Found->second : V;
    });
    if (!Goal.is(Op::Same)) {
      Goal = withWildcards(Goal, /*InBody=*/true);
    } else if (Goal.arg(0).isVariable() && Goal.arg(1).isVariable()) {
      // A new variable that is equated with another is only a name for it.
      for (const size_t Side : {0, 1})
        if (isNew(Goal.arg(Side)) && Goal.arg(Side).type().includes(Goal.arg(1 - Side).type())) {
          Aliases[Goal.arg(Side).id()] = Goal.arg(1 - Side);
          return note(Goal);
        }
    }
    note(Goal);
    Body.push_back(std::move(Goal));
  }

  std::unordered_set<VarId> Seen;
  std::unordered_map<VarId, Term> Aliases;
};

} // namespace

EngineRules::EngineRules(const Program &Source) : Source(Source), Table(compile()) {}

machine::RuleTable EngineRules::compile() {
  Symbols Signatures;
  for (const Constraint &Declared : Source.Constraints)
    Signatures.emplace_back(Declared.Symbol, Declared.Parameters.size());
  for (const Function &Callee : Source.Functions)
    Bodies.emplace(Callee.Callee, Callee.Body);
  std::vector<Rule> Compiled;
  for (const Rule &Written : Source.Rules) {
    Compiled.push_back(RuleCompiler().compile(Written));
    IndexedLevels.emplace_back(Written.Kept.size() + Written.Removed.size());
    for (const Term &Goal : Written.Body)
      forEachSubterm(Goal, [this](const Term &T) { noteEffect(T); });
  }
  const auto OrderJoin = [this](RuleId Id, uint32_t Active, std::vector<uint32_t> &Partners) {
    IndexedLevels[Id][Active] = orderJoin(Source.Rules[Id], Active, Partners, Source);
  };
  return {Signatures, Compiled, {.OrderJoin = OrderJoin}};
}

void EngineRules::noteEffect(const Term &Effect) {
  if (!Effect.is(Op::Effect) || GroundArguments.contains(Effect))
    return;
  const auto &Evaluator = Source.FrontEnd.Evaluator;
  const std::vector<Parameter> *Declared = Evaluator ? Evaluator->parametersOf(Effect) : nullptr;
  std::vector<bool> &Ground = GroundArguments[Effect];
  for (size_t I = 0; I < Effect.arity(); ++I) {
    const Parameter Taken = Declared != nullptr ? (*Declared)[I] : Parameter{Effect.arg(I).type()};
    Ground.push_back(Taken.Ground || Taken.Ty.isScalar());
  }
}

const Term &EngineRules::bodyOf(Name Callee) const {
  static const Term None;
  const auto Found = Bodies.find(Callee);
  return Found != Bodies.end() ? Found->second : None;
}

} // namespace chrconf::engine
