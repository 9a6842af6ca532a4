#include "cxx/program/FunctionEvaluator.h"

#include "llvm/ADT/StringExtras.h"

namespace chrconf::cxx {

bool FunctionEvaluator::add(const UserFunction &Callee) {
  return Functions.try_emplace(Callee.model().Callee, &Callee).second;
}

void FunctionEvaluator::include(const FunctionEvaluator &Other) {
  Functions.insert(Other.Functions.begin(), Other.Functions.end());
  Digests.insert(Other.Digests.begin(), Other.Digests.end());
}

Term FunctionEvaluator::call(const Term &Call) const {
  if (const auto Known = Results.find(Call); Known != Results.end())
    return Known->second;
  const auto Callee = Functions.find(Call.name());
  return Results[Call] = Callee != Functions.end() ? Callee->second->evaluate(Call, Evaluator)
                                                   : Symbols->Values.evaluateProjection(Call);
}

std::string FunctionEvaluator::fingerprint() const { return llvm::join(Digests, " "); }

} // namespace chrconf::cxx
