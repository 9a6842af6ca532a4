#include "cxx/program/FunctionEvaluator.h"

#include "llvm/ADT/StringExtras.h"

namespace chrconf::cxx {

bool FunctionEvaluator::add(const UserFunction &Callee) {
  return Functions.try_emplace(Callee.model().Callee, &Callee).second;
}

void FunctionEvaluator::addEffect(const Symbol &Effect) {
  Effects.try_emplace({Effect.Text, Effect.Parameters.size()}, &Effect);
  std::string Digest = Effect.Text.str();
  for (const Parameter &Taken : Effect.Parameters)
    Digest += Taken.Ground ? '+' : '?';
  dependOn(std::move(Digest));
}

void FunctionEvaluator::include(const FunctionEvaluator &Other) {
  Effects.insert(Other.Effects.begin(), Other.Effects.end());
  Functions.insert(Other.Functions.begin(), Other.Functions.end());
  Digests.insert(Other.Digests.begin(), Other.Digests.end());
}

Term FunctionEvaluator::call(const Term &Call) const {
  if (const auto Known = Results.find(Call); Known != Results.end())
    return Known->second;
  if (Call.name() == Less && Call.arity() == 2 && !Functions.contains(Call.name()))
    return Results[Call] = Symbols->Values.evaluateOrder(Call);
  const auto Callee = Functions.find(Call.name());
  return Results[Call] = Callee != Functions.end() ? Callee->second->evaluate(Call, Evaluator)
                                                   : Symbols->Values.evaluateProjection(Call);
}

const std::vector<Parameter> *FunctionEvaluator::parametersOf(const chrconf::Symbol &Effect) const {
  const auto Known = Effects.find(Effect);
  return Known != Effects.end() ? &Known->second->Parameters : nullptr;
}

std::string FunctionEvaluator::fingerprint() const { return llvm::join(Digests, " "); }

} // namespace chrconf::cxx
