#include "prolog/Evaluator.h"

#include "ir/prolog/GuardCall.h"
#include "prolog/solve/Arithmetic.h"
#include "prolog/solve/GoalInterpreter.h"

#include <algorithm>

namespace chrconf::prolog {

Term Evaluator::call(const Term &Call) const { return evaluate(make(Call.name(), Call.args())); }

Run Evaluator::run(Term Goal, VarId Variables, bool InGuard) const {
  constexpr uint64_t MaxWork = 50000; // A few milliseconds.
  constexpr uint32_t MaxAnswers = 64;
  std::call_once(Preparing, [this] {
    File = std::make_unique<Prepared>(
        Prepared{Procedures::of(*Written), {constraintsOf(*Written), {}, {}}});
  });
  GoalInterpreter::Setting Known{.Constrained = Allows.Constrains && !InGuard ? Variables : 0,
                                 .HasWholeLibrary = Allows.HasWholeLibrary};
  // The first goal only gives the query all the variables, those of a guard's heads too.
  RunRequest Request{.Query = {make("nonvar", {make("goal", {Goal})})},
                     .MaxAnswers = MaxAnswers,
                     .MaxWork = MaxWork,
                     .OnlyCollects = InGuard};
  if (const std::optional<GuardCall> Guard = GuardCall::from(Goal)) {
    Known.Heads = Guard->Heads;
    Known.AreHeadsLocked = Guard->Locked;
    Goal = Guard->Goal;
  }
  Request.Query.push_back(compileBody(Goal));
  return GoalInterpreter(*Written, File->Own, File->NoRules, Request, std::move(Known)).run();
}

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

  const Run Ran = run(mapVariables(Plain, Renumbered), Count, InGuard);
  const uint64_t Work = Ran.Work / 2; // A step of unification is two units.
  if (Ran.How != Run::Ending::Finished)
    return {.Work = Work};
  if (Ran.Answers.empty())
    return {.Result = Outcome::Fails, .Work = Work};
  Terms Distinct;
  for (const Run::Answer &Found : Ran.Answers) {
    Term Answer = renumber(
        make("answer", {make("values", Found.Values), make("atoms", Found.Store)}), Count, Count);
    if (std::find(Distinct.begin(), Distinct.end(), Answer) == Distinct.end())
      Distinct.push_back(std::move(Answer));
  }
  constexpr size_t MaxSolutions = 8;
  if (Distinct.size() > (InGuard ? 1 : MaxSolutions) || (InGuard && !Ran.Answers[0].Store.empty()))
    return {.Work = Work};

  std::vector<Solution> All;
  for (const Term &Numbered : Distinct) {
    const Term Answer = mapVariables(Numbered, [&](const Term &V) {
      return V.id() < Count ? Inputs[V.id()] : Term::variable(FirstFree + V.id() - Count, V.name());
    });
    Solution &Solved = All.emplace_back(Solution{Outcome::Holds, {}, Answer.arg(1).args(), Work});
    for (VarId I = 0; I < Count; ++I)
      if (const Term &Value = Answer.arg(0).arg(I); Value != Inputs[I])
        Solved.Equations.push_back(Term::operation(Op::Same, {Inputs[I], Value}));
  }
  return All.size() == 1 ? std::move(All[0]) : Solution{.Work = Work, .Several = std::move(All)};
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
  const Database &Code = Written->Code;
  std::string Out = Written->Syntax->text();
  spell(make(Code.Module, Written->Declared.written()), Out);
  spell(make("sentences", Sentences), Out);
  for (const auto &Entry : Code.Predicates)
    for (const PredicateClause &C : Entry.second)
      spell(make(":-", {C.Head, C.Body}), Out);
  for (const Functor &F : Code.Open)
    spell(make(Code.AsLoaded.contains(F) ? "as_loaded" : "open",
               {make(F.first), Term::integer(F.second), Term::boolean(Code.Dynamic.contains(F)),
                Term::boolean(Code.Grammar.contains(F))}),
          Out);
  for (const Name Symbol : Code.PartlyUnread)
    spell(make("damaged", {make(Symbol)}), Out);
  return Out;
}

} // namespace chrconf::prolog
