#include "prolog/Evaluator.h"

#include "ir/prolog/GuardCall.h"
#include "prolog/solve/Arithmetic.h"
#include "prolog/solve/GoalInterpreter.h"

#include <algorithm>

namespace chrconf::prolog {

Term Evaluator::call(const Term &Call) const { return evaluate(make(Call.name(), Call.args())); }

SourceEvaluator::Solution Evaluator::solve(const Term &Goal, bool InGuard, VarId FirstFree) const {
  const Term &Plain = Goal.is(Op::Test) || Goal.is(Op::Foreign) ? Goal.arg(0) : Goal;
  if (Plain.size() > limits::RuleNodes || Plain.hasOperations() || hasInexact(Plain))
    return {};
  // The variables are renumbered in the same order, because the interpreter binds the younger of
  // two.
  Terms Inputs = variablesOf({Plain});
  std::sort(Inputs.begin(), Inputs.end());
  const auto Count = static_cast<VarId>(Inputs.size());
  // A ground variable stands for a value that is not known here, so the goal cannot be run.
  if (std::any_of(Inputs.begin(), Inputs.end(), [](const Term &V) { return V.isGround(); }))
    return {};
  const auto Renumbered = [&](const Term &V) {
    const auto Place = std::lower_bound(Inputs.begin(), Inputs.end(), V) - Inputs.begin();
    return Term::variable(static_cast<VarId>(Place), V.name());
  };

  GoalInterpreter Prolog(Code, Count, Constrains && !InGuard);
  Term Answer;
  bool Ambiguous = false;
  Term Called = mapVariables(Plain, Renumbered);
  if (const std::optional<GuardCall> Guard = GuardCall::from(Called)) {
    Prolog.setGuardHeads(Guard->Heads, Guard->Locked);
    Called = Guard->Goal;
  }
  Prolog.run(Called, [&] {
    Terms Values;
    for (const Term &V : Inputs)
      Values.push_back(Renumbered(V));
    const Term Found = make("answer", {make("values", Values), make("atoms", Prolog.posted())});
    const Term Next = renumber(Prolog.resolve(Found), Count, Count);
    // A guard takes its first solution. A body goal with two different solutions has no one result.
    Ambiguous = Answer && Answer != Next;
    Answer = Next;
    return !InGuard && !Ambiguous;
  });
  if (Prolog.isStuck() || Ambiguous || (Answer && InGuard && Answer.arg(1).arity() > 0))
    return {.Work = Prolog.spent()};
  if (!Answer)
    return {.Result = Outcome::Fails, .Work = Prolog.spent()};

  Answer = mapVariables(Answer, [&](const Term &V) {
    return V.id() < Count ? Inputs[V.id()] : Term::variable(FirstFree + V.id() - Count, V.name());
  });
  Solution Solved{Outcome::Holds, {}, Answer.arg(1).args(), Prolog.spent()};
  for (VarId I = 0; I < Count; ++I)
    if (const Term &Value = Answer.arg(0).arg(I); Value != Inputs[I])
      Solved.Equations.push_back(Term::operation(Op::Same, {Inputs[I], Value}));
  return Solved;
}

/// Writes \p T so that different terms give different texts.
static void spell(const Term &T, std::string &Out) {
  const std::string &Text = T.isVariable() ? std::string() : T.name().str();
  Out += std::to_string(static_cast<int>(T.kind())) +
         std::to_string(static_cast<int>(T.domain().Kind)) + toString(T.intValue()) + "/" +
         std::to_string(T.arity()) + "/" + std::to_string(Text.size()) + ":" + Text;
  for (const Term &Arg : T.args())
    spell(Arg, Out);
}

std::string Evaluator::fingerprint() const {
  std::string Out;
  spell(make(Code.Module, Declared.written()), Out);
  for (const auto &Entry : Code.Predicates)
    for (const PredicateClause &C : Entry.second)
      spell(make(":-", {C.Head, C.Body}), Out);
  for (const Functor &F : Code.Open)
    spell(make(Code.AsLoaded.contains(F) ? "dynamic" : "open",
               {make(F.first), Term::integer(F.second)}),
          Out);
  for (const Name Symbol : Code.PartlyUnread)
    spell(make("damaged", {make(Symbol)}), Out);
  return Out;
}

} // namespace chrconf::prolog
