// Runs the functions of one program for the analysis, and says what they depend on.
#pragma once

#include "cxx/program/Vocabulary.h"

#include <set>
#include <unordered_map>

namespace chrconf::cxx {

class FunctionEvaluator : public SourceEvaluator {
public:
  explicit FunctionEvaluator(std::shared_ptr<Vocabulary> Shared)
      : Words(std::move(Shared)), Interpreter(Words->Context) {}

  /// Whether the function is new to the program.
  bool add(const UserFunction &Callee);
  /// Makes the fingerprint cover something that the program's terms do not show.
  void dependOn(std::string Digest) { Digests.insert(std::move(Digest)); }
  void include(const FunctionEvaluator &Other);

  Term call(const Term &Call) const override;
  std::string fingerprint() const override;

private:
  std::shared_ptr<Vocabulary> Words;
  std::map<Name, const UserFunction *> Functions;
  std::set<std::string> Digests;
  mutable Evaluator Interpreter; ///< Its budget is this program's alone.
  mutable std::unordered_map<Term, Term> Results;
};

} // namespace chrconf::cxx
