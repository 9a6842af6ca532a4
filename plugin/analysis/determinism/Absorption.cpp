#include "analysis/determinism/Absorption.h"

#include "analysis/determinism/Peaks.h"

#include <utility>

namespace chrconf::determinism {

namespace {

/// Atoms and built-ins that are not yet solved together.
struct Goals {
  Terms Atoms;
  Terms Builtins;

  /// Adds the body of \p C under \p Values, with new variables from \p Next on.
  void addBody(const PreparedClause &C, Bindings Values, VarId &Next, Theory &Logic) {
    for (const Term &Local : C.Locals)
      Values[Local.id()] = Term::variable(Next++, Local.name(), Local.type());
    for (const Term &Atom : C.Added)
      Atoms.push_back(Logic.simplifier().instantiate(Atom, Values));
    for (const Term &Goal : C.Goals)
      Builtins.push_back(Logic.simplifier().instantiate(Goal, Values));
  }
};

/// Whether \p Whole absorbs the body of \p C under \p Values. That is the peak of two clauses that
/// have \p Whole for their heads and guard, one of them with no body.
bool absorbs(const Goals &Whole, VarId Next, const PreparedClause &C, const Bindings &Values,
             const RuleIndex &Removing, Context &Ctx) {
  Goals Extra;
  const VarId FirstNew = Next;
  Extra.addBody(C, Values, Next, Ctx.Logic);

  // The first head lists the variables, so that the two clauses agree on each.
  Terms Shared;
  for (const Terms *Part :
       {&Whole.Atoms, &Whole.Builtins, &std::as_const(Extra).Atoms, &std::as_const(Extra).Builtins})
    for (const Term &T : *Part)
      collectVariables(T, Shared);
  std::erase_if(Shared, [FirstNew](const Term &V) { return V.id() >= FirstNew; });
  Clause Idle{.Rule = C.Rule, .Variables = Next, .Guard = Whole.Builtins};
  Idle.Heads = {Term::compound({}, Shared)};
  Idle.Heads.insert(Idle.Heads.end(), Whole.Atoms.begin(), Whole.Atoms.end());
  Idle.KeptCount = Idle.Heads.size();
  Clause Busy = Idle;
  Busy.Added = std::move(Extra.Atoms);
  Busy.Goals = std::move(Extra.Builtins);

  Pairing Identity;
  for (uint32_t Head = 0; Head < Idle.Heads.size(); ++Head)
    Identity.emplace_back(Head, Head);
  const PreparedClause Without(std::move(Idle), Ctx.Logic);
  const PreparedClause With(std::move(Busy), Ctx.Logic);
  const std::optional<Peak> Both = makePeak(Without, With, Identity, {}, Ctx.Logic);
  Cases Ignored;
  return !Both || joins(*Both, Removing, Ctx, Ignored);
}

bool isIdempotent(const PreparedClause &C, const RuleIndex &Removing, Context &Ctx) {
  const std::optional<Peak> Step = mostGeneralStep(C, Ctx.Logic);
  if (!Step)
    return true;
  Goals Once{Step->Ancestor.Atoms, Step->Ancestor.Constraints};
  VarId Next = Step->Ancestor.NextVariable;
  Once.addBody(C, Step->LeftMatch.Values, Next, Ctx.Logic);
  return absorbs(Once, Next, C, Step->LeftMatch.Values, Removing, Ctx);
}

/// Whether what the left side of \p Contest propagates is absorbed by its right side, together with
/// what can be propagated there.
bool isSuperseded(const Peak &Contest, const RuleIds &Propagations, const RuleIndex &Removing,
                  Context &Ctx) {
  const State &After = Contest.Right;
  if (After.Failed || isExcluded(Contest.Ancestor, Ctx.Forbidden, Ctx.Logic))
    return true;
  Bindings Made(Contest.Ancestor.FirstLocal);
  for (size_t I = 0; I < After.Globals.size(); ++I)
    Made[Contest.Ancestor.Globals[I].id()] = After.Globals[I];
  Bindings Values = Contest.LeftMatch.Values;
  for (Term &Value : Values)
    if (Value)
      Value = Ctx.Logic.simplifier().instantiate(Value, Made);

  // First only the same rule, which is usually enough and keeps the states small.
  const RuleIds Same = {Contest.First->Rule};
  for (const RuleIds *Fired : {&Same, &Propagations}) {
    constexpr size_t MaxAtoms = 24;
    Goals Whole{After.Atoms, After.Constraints};
    VarId Next = After.NextVariable;
    for (const RuleId Id : *Fired)
      for (const PreparedClause &C : Ctx.clauses(Id))
        forEachMatch(C, After, Ctx.Logic, Matching::Entailed, [&](const Match &Where) {
          Whole.addBody(C, Where.Values, Next, Ctx.Logic);
          return Whole.Atoms.size() < MaxAtoms;
        });
    if (absorbs(Whole, Next, *Contest.First, Values, Removing, Ctx))
      return true;
    if (Propagations.size() == 1)
      break;
  }
  return false;
}

} // namespace

bool makesNoVariables(const RuleIds &Removing, Context &Ctx) {
  for (const RuleId Id : Removing)
    for (const PreparedClause &C : Ctx.clauses(Id))
      if (const std::optional<Peak> Step = mostGeneralStep(C, Ctx.Logic);
          Step && Step->Left.NextVariable != Step->Left.FirstLocal)
        return false;
  return true;
}

bool isAbsorbed(RuleId Id, const RuleIds &Propagations, const RuleIndex &Removing, Context &Ctx) {
  const PreparedClauses &Clauses = Ctx.clauses(Id);
  const RuleIds Rivals = Removing.neighbours(Id);
  return std::all_of(Clauses.begin(), Clauses.end(),
                     [&](const PreparedClause &C) { return isIdempotent(C, Removing, Ctx); }) &&
         std::all_of(Rivals.begin(), Rivals.end(), [&](RuleId Rival) {
           return forEachPeak(
               Clauses, Ctx.clauses(Rival), Mirrors::Keep, Ctx.Logic,
               [&](Peak &&Contest) { return isSuperseded(Contest, Propagations, Removing, Ctx); });
         });
}

} // namespace chrconf::determinism
