#include "prolog/lower/Specialize.h"

#include "ir/prolog/GuardCall.h"
#include "prolog/lower/Lowering.h"
#include "prolog/lower/Members.h"
#include "prolog/lower/Modes.h"
#include "prolog/usage/CallGraph.h"

namespace chrconf::prolog {

/// Withdraws what \p Wanted says of the parameters that \p Found does not have ground. Prolog
/// checks no type that was only assumed, so a variable there may yet be bound to anything. Returns
/// whether that withdraws a type.
static bool withdrawUnbound(std::vector<Constraint> &Wanted, const std::vector<Constraint> &Found) {
  bool Changed = false;
  for (size_t Id = 0; Id < Wanted.size(); ++Id) {
    for (size_t I = 0; I < Wanted[Id].Parameters.size(); ++I) {
      Parameter &Assumed = Wanted[Id].Parameters[I];
      const Parameter &Held = Found[Id].Parameters[I];
      if (Held.Ground || !Assumed.Ground)
        continue;
      Changed |= Held.Ty.isScalar();
      Assumed = {};
    }
  }
  return Changed;
}

static bool acts(const Term &Guard, const Term &Lowered, const FileFacts &Known) {
  const GoalBehaviour Does = Known.Goals.classify(Guard);
  bool Cuts = false;
  forEachGoal(Guard, Known.Code, [&Cuts](const Term &Goal) { Cuts |= is(Goal, "!", 0); });
  const bool IsForeign = anySubterm(Lowered, [](const Term &T) { return T.is(Op::Foreign); });
  return Does.Prints || Does.Adds ||
         (IsForeign && (Cuts || Does.Posts || (Does.Unifies && !Known.LocksGuards)));
}

static GoalTraits traitsOf(const Term &Operation, const FileFacts &Known, const CallGraph &Graph) {
  Term Goal =
      Operation.is(Op::Effect) ? make(Operation.name(), Operation.args()) : Operation.arg(0);
  if (const std::optional<GuardCall> Locked = GuardCall::from(Goal))
    Goal = Locked->Goal;
  const GoalBehaviour Does = Known.Goals.classify(Goal);
  GoalTraits Traits{.IsUnknown = Does.IsUnknown || is(Goal, "unproved_mode", 2),
                    .Prints = Does.Prints,
                    .Backtracks = Does.Backtracks,
                    .OrdersTerms = Does.OrdersTerms,
                    .ReadsStore = Does.ReadsStore};
  // A `Test` that waits for its operands is arithmetic.
  Traits.IsUnknown &= !Operation.is(Op::Test) || !isAnyOf(Goal, {"when", "freeze"}, 2);
  if (!Does.Adds || Traits.IsUnknown)
    return Traits;
  Callees Reached;
  Graph.follow(Graph.callsOf(Goal), Reached);
  for (const auto &[Text, Arity] : Reached.Constraints)
    Traits.Adds.emplace_back(Text, Arity);
  Traits.IsUnknown = Reached.MayBeMore || Traits.Adds.empty();
  return Traits;
}

Specialization specialize(ConsultedFile File, std::vector<Constraint> Wanted) {
  const std::vector<WrittenRule> Rules = parseRules(File);
  Declarations Written(File, Rules);
  Written.widenFloats();
  Declarations Declared = Written;
  FileFacts Known{File.Code,         Declared,         OperandAnalysis(File, Rules, Written),
                  Purpose::Checking, File.LocksGuards, mayAnyFail(Rules, File.Code)};
  constexpr size_t MaxRounds = 4;
  for (size_t Round = 0;; ++Round) {
    Declared = Written;
    if (Round < MaxRounds)
      Declared.assume(Wanted);
    inferModes(Declared, Rules, File.Code, Known.Operands);
    if (Round == MaxRounds || !withdrawUnbound(Wanted, Declared.constraints()))
      break;
  }

  Specialization Out;
  Program &Narrowed = Out.Narrowed;
  Narrowed.Label = File.Label;
  Narrowed.Language = Syntax::Prolog;
  Narrowed.Constraints = Declared.constraints();
  for (const WrittenRule &R : Rules)
    Narrowed.Rules.push_back(Lowering::lowerRule(R, Known));
  addMembers(File, Known, Narrowed);

  Out.ArithmeticMayWait = Known.Constrains;

  const CallGraph Graph(File);
  for (RuleId Id = 0; Id < Rules.size(); ++Id) {
    const Rule &Lowered = Narrowed.Rules[Id];
    if (acts(Rules[Id].Guard, Lowered.Guard, Known))
      Out.ActingGuards[Id] = Term::operation(Op::Foreign, {Rules[Id].Guard});
    forEachSubterm(make("goals", {Lowered.Guard, make("body", Lowered.Body)}), [&](const Term &T) {
      if (T.is(Op::Test) || T.is(Op::Foreign) || T.is(Op::Effect))
        Out.Goals[T] = traitsOf(T, Known, Graph);
      else if (T.is(Op::Or)) // In a body, it succeeds once for each side that holds.
        Out.Goals[T] = {.Backtracks = true};
    });
  }
  return Out;
}

} // namespace chrconf::prolog
