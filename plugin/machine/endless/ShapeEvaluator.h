// The values and conditions of a program's lowered rules, on shapes.
//
// It gives up, by throwing `Stop`, wherever a real run might raise an error or call what is not
// known. Signed arithmetic is taken not to overflow.
#pragma once

#include "ir/Program.h"
#include "machine/Meter.h"
#include "machine/endless/Shape.h"

#include <unordered_map>

namespace chrconf::machine {

/// Each function takes a term of a rule, and `Values` by the rule's variables. A variable that has
/// no value yet has the null shape.
class ShapeEvaluator {
public:
  ShapeEvaluator(const Program &Source, Meter &Work) : Source(Source), Work(Work) {}

  /// Whether \p Subject is an instance of \p Pattern.
  Answer match(const Term &Pattern, const Shape &Subject, Shapes &Values);
  /// Whether \p Guard holds: never `NotYet`. The values are then narrowed to where it does.
  Answer holds(const Term &Guard, Shapes &Values);

  // These are for a body, where a goal that might wait or divide by zero is a reason to give up.

  /// With \p Tracks, a variable without a value becomes a `Variable`, and otherwise a `Stranger`.
  Shape build(const Term &T, Shapes &Values, bool Tracks);
  /// Never `NotYet`.
  Answer decide(const Term &Condition, Shapes &Values);

  /// Whether \p Variable is one that `build` has made, and not one of the run's.
  static bool hasMade(const Shape &Variable) { return Variable.leaf().id() >= FirstVariable; }
  void bind(const Shape &Variable, const Shape &Value) { Bound[Variable.leaf().id()] = Value; }
  /// \p S without bound variables.
  Shape resolve(const Shape &S, unsigned Depth = 0) const;

private:
  /// No run has so many variables.
  static constexpr VarId FirstVariable = VarId{1} << 24U;

  /// Notes that an operand may be unbound, no number, or a zero divisor.
  void doubt();

  Shape value(const Term &T, Shapes &Values);
  Shape compute(const Term &T, Shapes &Values);
  Shape computeInteger(const Term &T, const Shapes &Args);
  Shape computeFloat(const Term &T, const Shapes &Args);
  Shape call(const Term &T, Shapes &Values);
  Shape choose(const Term &T, Shapes &Values);

  Answer conjunct(const Term &Condition, Shapes &Values);
  Answer test(const Term &Condition, Shapes &Values);
  Answer compare(const Term &Condition, Shapes &Values);
  Answer identity(const Term &Left, const Term &Right, Shapes &Values);
  Answer testType(const Term &Condition, Shapes &Values);
  Answer callProlog(const Term &Goal, Shapes &Values);
  std::optional<Answer> testTerms(const Term &Goal, Shapes &Values);

  const Program &Source;
  Meter &Work;
  std::unordered_map<VarId, Shape> Bound;
  VarId NextVariable = FirstVariable;
  bool IsInDoubt = false;
  bool IsInGuard = false;
  bool IsInFunction = false;
  bool TracksVariables = false;
};

} // namespace chrconf::machine
