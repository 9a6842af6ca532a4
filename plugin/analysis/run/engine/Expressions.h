// The values and conditions of C++ rules, on the terms of a run. It follows `evaluator`, in the
// DSL's compile/evaluate.hpp.
//
// A signed overflow ends the run as an error, and what only the compiled program could work out
// ends it as stuck.
#pragma once

#include "analysis/run/engine/EngineRules.h"
#include "analysis/run/engine/Unifier.h"

namespace chrconf::engine {

enum class Truth : uint8_t {
  Yes,
  No,
  Waits,     ///< It depends on an unbound variable.
  Invalid,   ///< An operand is not of its type, so neither it nor its negation holds.
  Undefined, ///< It divides by zero.
};

/// Whether \p Value is a constant of a user's type that may equal one with another spelling.
bool isUnresolvedConstant(const Term &Value);

class Expressions {
public:
  /// With \p Values, the terms that this is given are patterns over those. Otherwise they are terms
  /// of the run.
  Expressions(const EngineRules &Rules, machine::Machine &M, Unifier &Logic,
              Terms *Values = nullptr)
      : Rules(Rules), M(M), Variables(M.bindings()), Logic(Logic), Values(Values) {}

  /// Null if it has no value. Then `problem` says why.
  Term value(const Term &T);
  Truth problem() const { return Problem; }

  Truth test(const Term &Condition);
  /// Whether each conjunct of \p Guard holds. One may define a variable.
  bool holds(const Term &Guard);

private:
  Term without(Truth Why) {
    Problem = Why;
    return {};
  }
  [[noreturn]] void stop(Run::Ending How, const Term &Operation, Terms Args);

  Term operand(const Term &T);
  Term compute(const Term &T);
  Term apply(const Term &T, Terms Args);
  Term call(const Term &T);
  Term truthValue(const Term &Condition);

  Truth compare(const Term &Condition);
  Truth testType(const Term &Condition);
  Truth junction(const Term &Condition, Truth Decisive);
  Truth identity(const Term &Condition, bool Exact);
  Truth match(const Term &Pattern, const Term &Subject);
  bool defines(const Term &Pattern) const;

  const EngineRules &Rules;
  machine::Machine &M;
  machine::Bindings &Variables;
  Unifier &Logic;
  Terms *Values;
  bool IsInFunction = false;
  Truth Problem = Truth::Yes;
};

} // namespace chrconf::engine
