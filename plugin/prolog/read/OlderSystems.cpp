#include "prolog/read/OlderSystems.h"

namespace chrconf::prolog {

LocatedTerm inStandardForm(LocatedTerm S) {
  const Term Whole = S.Value;
  if (is(Whole, "::=", 2) && isAnyOf(Whole.arg(1), {"<=>", "==>", "pragma"}, 2))
    S.Value = make("@", Whole.args());
  const bool HasArrow = is(Whole, ":-", 2) && is(Whole.arg(1), "-?->", 1);
  if (!HasArrow && !is(Whole, "?-", 2))
    return S;

  // A matching clause applies only to a call that is an instance of its head.
  const Term &Pattern = Whole.arg(0);
  const Term &Body = HasArrow ? Whole.arg(1).arg(0) : Whole.arg(1);
  const auto IsArrow = [](const Term &T) { return isAnyOf(T, {"<=>", "==>"}, 2); };
  // What is no clause is left to be reported as such.
  if (!Pattern.isCompound() || anySubterm(Whole, IsArrow)) {
    S.Value = make(":-", {Pattern, Body});
    return S;
  }
  Terms Parameters;
  for (size_t I = 0; I < Pattern.arity(); ++I)
    Parameters.push_back(Term::variable(S.Variables++, "_"));
  const Terms Sides{make("head", Pattern.args()), make("head", Parameters)};
  S.Value = make(":-", {make(Pattern.name(), std::move(Parameters)),
                        join(",", {make("subsumes_term", Sides), make("=", Sides), Body})});
  return S;
}

Term delayedGoal(const Term &Sentence) {
  if (!is(Sentence, "if", 2) || !is(Sentence.arg(0), "delay", 1))
    return {};
  const Term &Goal = Sentence.arg(0).arg(0);
  return Goal.isCompound() ? Goal : Term();
}

} // namespace chrconf::prolog
