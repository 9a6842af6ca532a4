#include "prolog/solve/Grammar.h"

#include "prolog/read/Text.h"

namespace chrconf::prolog {

static Term withLists(const Term &Goal, const Term &From, const Term &To) {
  Terms Args = Goal.args();
  Args.insert(Args.end(), {From, To});
  return make(Goal.name(), std::move(Args));
}

/// None unless \p Body is a whole list, or a string, of moderate length.
static std::optional<Terms> terminalsOf(const Term &Body) {
  Terms Items;
  const Term *Rest = &Body;
  for (; isCons(*Rest); Rest = &Rest->arg(1))
    Items.push_back(Rest->arg(0));
  if (isString(Body))
    for (const char32_t C : fromUtf8(Body.name().str()))
      Items.push_back(Term::integer(C));
  if ((!isNil(*Rest) && !isString(Body)) || Items.size() > limits::Nesting)
    return std::nullopt;
  return Items;
}

Term grammarGoal(const Term &Body, const Term &From, const Term &To,
                 const std::function<Term()> &Fresh) {
  const auto ReadsNothing = [&](const Term &Goal) {
    return make(",", {Goal, make("=", {To, From})});
  };
  if (Body.isVariable())
    return make("phrase", {Body, From, To});
  if (const std::optional<Terms> Terminals = terminalsOf(Body))
    return make("=", {From, makeList(*Terminals, To)});
  if (!Body.isCompound() || isCons(Body) || is(Body, ":", 2) || is(Body, "{}", 0))
    return make("$inexact", {Body});
  if (isAnyOf(Body, {",", "->", "*->"}, 2)) {
    const Term Between = Fresh();
    const Term First = grammarGoal(Body.arg(0), From, Between, Fresh);
    return Body.withArgs({First, grammarGoal(Body.arg(1), Between, To, Fresh)});
  }
  if (isAnyOf(Body, {";", "|"}, 2)) {
    const Term First = grammarGoal(Body.arg(0), From, To, Fresh);
    return make(";", {First, grammarGoal(Body.arg(1), From, To, Fresh)});
  }
  if (is(Body, "\\+", 1))
    return ReadsNothing(Body.withArgs({grammarGoal(Body.arg(0), From, Fresh(), Fresh)}));
  if (is(Body, "!", 0) || is(Body, "{}", 1))
    return ReadsNothing(Body.arity() == 0 ? Body : Body.arg(0));
  return withLists(Body, From, To);
}

PredicateClause grammarClause(const PredicateClause &Written) {
  VarId Next = Written.Variables;
  const auto Fresh = [&Next] { return Term::variable(Next++, "_"); };
  const Term From = Fresh();
  const Term To = Fresh();
  Term Body = grammarGoal(Written.Body, From, To, Fresh);
  return {withLists(Written.Head, From, To), std::move(Body), Next};
}

} // namespace chrconf::prolog
