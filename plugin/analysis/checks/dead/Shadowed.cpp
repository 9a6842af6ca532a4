// The rules whose atoms other rules always take first, under the refined semantics.
//
// Let a rule R be about to fire for the first time, and let a rule E that removes something match
// some of R's atoms. Once that match was complete, an active atom was bound to try it: the last to
// arrive, or one that a binding woke. So that atom has not yet come to E. It is either suspended
// in an earlier rule, whose body is still running, or it waits for its turn to wake. Hence:
//
// - If E comes before R, the match cannot hold R's active atom. Whatever completed it after that
//   atom had passed E did so in a body that has ended since.
// - Wherever E stands, the match cannot be among R's partners, unless one of them can be suspended
//   in a body that leads to the active atom, or a binding can complete the match.
//
// R is dead if each head that can be active has such a match, whichever way the guards go.

#include "analysis/checks/dead/DeadRules.h"
#include "analysis/checks/dead/GuardsOnly.h"
#include "analysis/checks/dead/LateBindings.h"
#include "analysis/checks/dead/Preemption.h"
#include "ir/prolog/GuardCall.h"
#include "theory/Conditions.h"

namespace chrconf {

namespace {

bool isPassiveHead(const Rule &R, size_t Head) { return (R.PassiveHeads >> Head & 1U) != 0; }
/// A pragma that was not understood may make any head passive.
bool mayBePassive(const Rule &R, size_t Head) {
  return isPassiveHead(R, Head) || (R.Passive && R.PassiveHeads == 0);
}
bool mayHavePassiveHead(const Rule &R) { return R.Passive || R.PassiveHeads != 0; }

bool guardMayBind(const Rule &R) {
  return anySubterm(R.Guard, [](const Term &T) {
    const std::optional<GuardCall> Call = GuardCall::from(T);
    return Call && !Call->Locked;
  });
}

/// What may become active while a rule runs.
struct Activations {
  bool Any = false; ///< A binding may wake any atom, or a delayed goal.
  std::unordered_set<Symbol> Added;

  bool has(const Symbol &S) const { return Any || Added.contains(S); }
  bool empty() const { return !Any && Added.empty(); }
};

/// Which matches of other rules come before a rule. It goes by the program as written.
class RefinedPrecedence {
public:
  explicit RefinedPrecedence(Context &Ctx)
      : Ctx(Ctx), Index(Ctx.Source, allRules(Ctx.Source), Ctx.Work), Late(Ctx.Source) {
    for (const RuleId Id : Index.members())
      if (guardMayActivate(Id))
        for (const Term &Head : Ctx.rule(Id).heads())
          MetByActingGuard.insert(Head);
  }

  /// Whether rule \p Other has fired on \p Matched by the time that \p Active comes to rule \p Id.
  bool takesActiveAtom(RuleId Other, const Terms &Matched, RuleId Id, const Term &Active) {
    const Rule &R = Ctx.rule(Other);
    bool Tries = false;
    for (size_t Head = 0; Head < Matched.size(); ++Head)
      Tries |= Matched[Head] == Active && !mayBePassive(R, Head);
    // A passive partner that arrives later does not try the rule.
    return Other < Id && Tries && !mayBeHidden(Matched) &&
           (!mayHavePassiveHead(R) ||
            !maySuspend(Active, Other, Id, Id, [](const Activations &A) { return !A.empty(); }));
  }

  /// Whether rule \p Other has fired on \p Matched before \p Active can take them as partners.
  bool takesPartners(RuleId Other, const Terms &Matched, RuleId Id, const Term &Active) {
    const auto LeadsToActive = [&Active](const Activations &A) { return A.has(Active); };
    return !mayHavePassiveHead(Ctx.rule(Other)) && !mayBeHidden(Matched) && presumedFinal(Other) &&
           std::none_of(Matched.begin(), Matched.end(), [&](const Term &Partner) {
             return maySuspend(Partner, 0, Other, Id, LeadsToActive);
           });
  }

  /// None if a binding may complete a match of rule \p Id. Otherwise, the heads for which only a
  /// caller could make that binding.
  std::optional<Terms> presumedFinal(RuleId Id) {
    const Rule &R = Ctx.rule(Id);
    Ctx.Work.spend(sizeOf(R));
    std::unordered_map<VarId, size_t> Uses;
    const auto Count = [&Uses](const Term &T) {
      if (T.isVariable())
        ++Uses[T.id()];
    };
    for (const Term &Head : R.heads())
      forEachSubterm(Head, Count);
    // A comparison that raises an error on an unbound operand has its answer when an atom arrives.
    const Terms Tests = conjuncts(R.Guard);
    if (!Ctx.Source.dialect().ArithmeticRaisesErrors ||
        !std::all_of(Tests.begin(), Tests.end(),
                     [](const Term &T) { return T.isGround() || T.is(OpClass::Comparison); }))
      forEachSubterm(R.Guard, Count);

    Terms Presumed;
    for (const Term &Head : R.heads()) {
      const Constraint *Declared = Ctx.Source.findConstraint(Head);
      for (size_t I = 0; I < Head.arity(); ++I) {
        const Term &Arg = Head.arg(I);
        if ((Declared != nullptr && Declared->Parameters[I].Ground) ||
            (Arg.isVariable() && Uses[Arg.id()] == 1))
          continue;
        // A typed variable's declaration says that it is meant to be bound later.
        if (Ctx.Source.dialect().VariablesAreTyped || Late.mayReach(Head, I))
          return std::nullopt;
        if (!contains(Presumed, Head))
          Presumed.push_back(Head);
      }
    }
    return Presumed;
  }

private:
  /// Whether \p Atom can be active, and in the store, while one of the rules from \p First to
  /// \p Last runs a body whose activations \p Matter. Rule \p Unfired has not run its body.
  template <typename Fn>
  bool maySuspend(const Term &Atom, RuleId First, RuleId Last, RuleId Unfired, Fn Matter) {
    for (const RuleId Id : Index.users(Atom)) {
      if (Id < First || Id > Last || Id == Unfired)
        continue;
      const Rule &R = Ctx.rule(Id);
      Ctx.Work.spend(1 + R.Kept.size());
      for (size_t Head = 0; Head < R.Kept.size(); ++Head)
        if (!isPassiveHead(R, Head) && !clash(R.Kept[Head], Atom) && Matter(activationsOf(Id)))
          return true;
    }
    return false;
  }

  /// Whether a guard may add or bind something while one of \p Atoms is active. That atom is then
  /// no partner and is not woken, so it may miss a match.
  bool mayBeHidden(const Terms &Atoms) const {
    return std::any_of(Atoms.begin(), Atoms.end(),
                       [this](const Term &Atom) { return MetByActingGuard.contains(Atom); });
  }

  bool guardMayActivate(RuleId Id) const {
    const Usage &Used = Ctx.Source.FrontEnd.Used;
    const Rule &R = Ctx.rule(Id);
    return anySubterm(R.Guard, [](const Term &T) { return T.is(Op::Foreign); }) &&
           (guardMayBind(R) || Used.HasUnknownCalls || Used.AddedByPredicates.contains(Id));
  }

  bool mayBind(RuleId Id) const {
    return std::any_of(Ctx.clauses(Id).begin(), Ctx.clauses(Id).end(), [](const PreparedClause &C) {
      return C.Unmodelled || std::any_of(C.Goals.begin(), C.Goals.end(),
                                         [&C](const Term &Goal) { return C.binds(Goal); });
    });
  }

  const Activations &activationsOf(RuleId Start) {
    if (const auto Known = ByRule.find(Start); Known != ByRule.end())
      return Known->second;
    Activations Found;
    std::set<RuleId> Visited;
    for (RuleIds Pending = {Start}; !Pending.empty() && !Found.Any;) {
      const RuleId Id = Pending.back();
      Pending.pop_back();
      if (!Visited.insert(Id).second)
        continue;
      Ctx.Work.spend(sizeOf(Ctx.rule(Id)));
      Found.Any = mayBind(Id);
      for (const Symbol &S : addedBy(Ctx.Source, Id))
        if (Found.Added.insert(S).second)
          Pending.insert(Pending.end(), Index.users(S).begin(), Index.users(S).end());
    }
    return ByRule[Start] = std::move(Found);
  }

  Context &Ctx;
  const RuleIndex Index;
  LateBindings Late;
  std::unordered_set<Symbol> MetByActingGuard;
  std::map<RuleId, Activations> ByRule;
};

/// Looks for shadowed rules under one reading of the guards.
class ShadowSearch {
public:
  ShadowSearch(Context &Original, Operands Allowed, RefinedPrecedence &Order)
      : Guards(guardsOnly(Original.Source, Allowed)), Ctx(Guards, Original), Search(Ctx),
        Order(Order) {}

  std::optional<Fault> examine(RuleId Id) {
    std::optional<Fault> Found;
    if (Search.dependsOnUserEquality(Id) || guardMayBind(Ctx.rule(Id)))
      return Found;
    Ctx.attempt(Ctx.WorkShares.deadRule(), [&] {
      Found = examine(Id, DeadReason::Preempted);
      // Moving the rule does not help if its partners are enough to explain it.
      if (Found && !Found->Causes.empty())
        if (std::optional<Fault> Apart = examine(Id, DeadReason::PartnersNeverStay))
          Found = std::move(Apart);
    });
    return Found;
  }

private:
  std::optional<Fault> examine(RuleId Id, DeadReason Why) {
    std::set<RuleId> Preemptors;
    std::set<RuleId> OfPartners;
    const auto Removes = [Id](const PreparedClause &Other) {
      return Other.Rule != Id && !Other.isPropagation();
    };
    for (const PreparedClause &C : Ctx.clauses(Id)) {
      for (size_t Head = 0; Head < C.Heads.size(); ++Head) {
        const auto ComesFirst = [&](const PreparedClause &Other, const Terms &Matched,
                                    const Terms &Heads) {
          const Term &Active = Heads[Head];
          if (Why == DeadReason::Preempted &&
              Order.takesActiveAtom(Other.Rule, Matched, Id, Active))
            return true;
          // Of equal atoms, any may be the active one.
          if (std::count(Matched.begin(), Matched.end(), Active) ==
                  std::count(Heads.begin(), Heads.end(), Active) ||
              !Order.takesPartners(Other.Rule, Matched, Id, Active))
            return false;
          OfPartners.insert(Other.Rule);
          return true;
        };
        if (!isPassiveHead(Ctx.rule(Id), Head) &&
            !Search.covers(C, {Removes, ComesFirst}, Preemptors))
          return std::nullopt;
      }
    }
    Fault Dead = Search.faultOf(Id, Preemptors);
    Dead.Reason = static_cast<uint8_t>(Why);
    for (const RuleId Other : Preemptors)
      if (OfPartners.contains(Other))
        for (const Term &Head : Order.presumedFinal(Other).value_or(Terms()))
          Dead.Subjects.push_back(Head);
    return Dead;
  }

  const Program Guards;
  Context Ctx;
  Preemption Search;
  RefinedPrecedence &Order;
};

} // namespace

std::vector<Fault> findShadowedRules(Context &Ctx, const RuleIds &Candidates) {
  RefinedPrecedence Order(Ctx);
  const auto Shadowed = [&](const RuleIds &Among, Operands Allowed) {
    std::vector<Fault> Dead;
    if (Among.empty())
      return Dead;
    ShadowSearch Search(Ctx, Allowed, Order);
    for (const RuleId Id : Among)
      if (std::optional<Fault> Next = Search.examine(Id))
        Dead.push_back(std::move(*Next));
    return Dead;
  };
  std::vector<Fault> Dead = Shadowed(Candidates, Operands::AsInProofs);
  if (Ctx.Source.dialect().OperandsAreUntyped) {
    for (const Operands Allowed : {Operands::Expressions, Operands::Floats}) {
      RuleIds Unconfirmed;
      for (const Fault &Next : Dead)
        Unconfirmed.push_back(Next.Rule);
      Dead = Shadowed(Unconfirmed, Allowed);
    }
  }
  return Dead;
}

} // namespace chrconf
