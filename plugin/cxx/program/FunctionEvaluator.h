// Runs the users' functions of one program for the analysis, and fingerprints what they depend on.
#pragma once

#include "cxx/program/SymbolTable.h"

#include <set>
#include <unordered_map>

namespace chrconf::cxx {

class FunctionEvaluator : public SourceEvaluator {
public:
  explicit FunctionEvaluator(std::shared_ptr<SymbolTable> Shared)
      : Symbols(std::move(Shared)), Evaluator(Symbols->Context) {}

  /// Adds \p Callee, and returns whether it is new to the program.
  bool add(const UserFunction &Callee);
  void addEffect(const Symbol &Effect);
  /// Makes the fingerprint cover something that the program's terms do not show.
  void dependOn(std::string Digest) { Digests.insert(std::move(Digest)); }
  void include(const FunctionEvaluator &Other);

  Term call(const Term &Call) const override;
  const std::vector<Parameter> *parametersOf(const chrconf::Symbol &Effect) const override;
  std::string fingerprint() const override;

private:
  std::shared_ptr<SymbolTable> Symbols;
  std::map<Name, const UserFunction *> Functions;
  std::map<chrconf::Symbol, const Symbol *> Effects;
  std::set<std::string> Digests;
  /// Each program has its own, so that no two share a budget of steps.
  mutable ConstantEvaluator Evaluator;
  mutable std::unordered_map<Term, Term> Results;
};

} // namespace chrconf::cxx
