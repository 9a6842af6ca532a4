#include "analysis/Invariants.h"

#include "theory/Conditions.h"

namespace chrconf {

namespace {

using StateVisitor = std::function<bool(const State &)>;

bool mentions(const Terms &All, const Term &Variable) {
  return std::any_of(All.begin(), All.end(),
                     [&Variable](const Term &T) { return occurs(Variable.id(), T); });
}

/// Lists the states from which one clause may lead to a new match of one forbidden pattern. Each
/// starts with the heads of the clause.
class BreakingStates {
public:
  BreakingStates(const PreparedClause &C, const PreparedClause &Never, Theory &Logic,
                 const StateVisitor &Visit)
      : C(C), Logic(Logic), Visit(Visit), Variables(C.Variables + Never.Variables),
        Guard(shift(allOf(Never.Guard), C.Variables)),
        Remaining(C.Heads.begin(), C.Heads.begin() + static_cast<ptrdiff_t>(C.KeptCount)) {
    for (const Term &Head : Never.Heads)
      Heads.push_back(shift(Head, C.Variables));
    Remaining.insert(Remaining.end(), C.Added.begin(), C.Added.end());
    Used.resize(Remaining.size());
  }

  /// Visits the states in which the new match uses an atom that the body adds. Returns false if the
  /// visitor stopped the search.
  bool byNewAtoms() {
    BuiltinStore Builtins(Logic);
    assumeGuard(C, 0, Builtins);
    for (const Term &Goal : C.Goals)
      if (Goal.isGround())
        Builtins.tell(Goal);
    return matchHeads(0, Builtins, false);
  }

  /// Whether a binding that the body makes can complete a match among atoms already present.
  bool mayMatchByBinding() const {
    std::vector<Type> Bound;
    for (const Term &V : variablesOf(C.Goals))
      if (!V.isGround() && !isPresumedGround(V))
        Bound.push_back(V.type());
    for (const auto &[Head, Index] : testedArguments())
      for (const Type &Ty : Bound)
        if (parameter(Head, Index).Ty.overlaps(Ty))
          return true;
    return false;
  }

  /// Visits some states in which the atoms match the pattern only once the body has bound a
  /// variable. The list is not complete, so it serves only to find witnesses.
  bool byBindings() {
    for (const Term &Goal : C.Goals) {
      for (size_t Side = 0; Goal.is(Op::Same) && Side < 2; ++Side) {
        if (!Goal.arg(Side).isVariable() || Goal.arg(Side).isGround())
          continue;
        for (const auto &[Head, Index] : testedArguments()) {
          BuiltinStore Builtins(Logic);
          assumeGuard(C, 0, Builtins);
          Builtins.unify(Heads[Head].arg(Index), Goal.arg(1 - Side));
          Terms Context = Heads;
          Terms Args = Heads[Head].args();
          Args[Index] = Goal.arg(Side);
          Context[Head] = Heads[Head].withArgs(std::move(Args));
          if (!visitState(Builtins, Context))
            return false;
        }
      }
    }
    return true;
  }

private:
  const Parameter &parameter(size_t Head, size_t Index) const {
    static const Parameter Any;
    const Constraint *Declared = Logic.program().findConstraint(Heads[Head]);
    return Declared != nullptr ? Declared->Parameters[Index] : Any;
  }

  bool isPresumedGround(const Term &Variable) const { return mentions(C.Presumed, Variable); }

  /// The arguments, as (head, index), that may be unbound and that the pattern tests.
  std::vector<std::pair<size_t, size_t>> testedArguments() const {
    std::vector<std::pair<size_t, size_t>> Places;
    const Term All = Term::compound({}, Heads);
    for (size_t Head = 0; Head < Heads.size(); ++Head) {
      for (size_t Index = 0; Index < Heads[Head].arity(); ++Index) {
        const Term &Arg = Heads[Head].arg(Index);
        const Parameter &Declared = parameter(Head, Index);
        size_t Count = 0;
        forEachSubterm(All, [&](const Term &T) { Count += T == Arg ? 1 : 0; });
        if (!Declared.Ground && (!Arg.isVariable() || Count > 1 || occurs(Arg.id(), Guard) ||
                                 !Arg.type().includes(Declared.Ty)))
          Places.emplace_back(Head, Index);
      }
    }
    return Places;
  }

  /// Visits the state made of the clause's heads and \p Context, if the pattern's guard can hold.
  bool visitState(BuiltinStore Builtins, const Terms &Context) {
    Builtins.tell(Guard);
    if (!Builtins.settle())
      return true;
    Terms Atoms = C.Heads;
    Atoms.insert(Atoms.end(), Context.begin(), Context.end());
    return Visit(State::initial(Builtins.resolve(Atoms), Builtins.constraints(), Variables));
  }

  /// Whether \p Builtins keeps each unconstrained local of the body distinct from all other
  /// variables. If not, the match is impossible, since such a local is a new variable.
  bool keepsLocalsFresh(BuiltinStore &Builtins) const {
    Terms Older = Builtins.resolve(C.Heads);
    for (const Term &Atom : Rest)
      Older.push_back(Builtins.resolve(Atom));
    for (const Term &Local : C.Locals) {
      if (mentions(C.Goals, Local) || Local.isGround())
        continue;
      const Term Now = Builtins.resolve(Local);
      if (!Now.isVariable() || mentions(Older, Now))
        return false;
      Older.push_back(Now);
    }
    return true;
  }

  /// Matches each head of the pattern from \p Head on with an atom that the clause leaves, or else
  /// with some other atom of the state.
  bool matchHeads(size_t Head, BuiltinStore Builtins, bool UsesNew) {
    Logic.budget().spend(10 + Remaining.size());
    if (Builtins.failed())
      return true;
    if (Head == Heads.size())
      return !UsesNew || !keepsLocalsFresh(Builtins) || visitState(Builtins, Rest);
    for (size_t I = 0; I < Remaining.size(); ++I) {
      if (Used[I] || Symbol(Remaining[I]) != Heads[Head])
        continue;
      BuiltinStore Extended = Builtins;
      Extended.unify(Remaining[I], Heads[Head]);
      Used[I] = true;
      if (!matchHeads(Head + 1, Extended, UsesNew || I >= C.KeptCount))
        return false;
      Used[I] = false;
    }
    Rest.push_back(Heads[Head]);
    const bool Continues = matchHeads(Head + 1, Builtins, UsesNew);
    Rest.pop_back();
    return Continues;
  }

  const PreparedClause &C;
  Theory &Logic;
  const StateVisitor &Visit;
  VarId Variables;
  Terms Heads;
  Term Guard;
  Terms Remaining; ///< The kept heads, then the added atoms.
  std::vector<bool> Used;
  Terms Rest; ///< The pattern's heads that match atoms outside the clause.
};

class InvariantCheck {
public:
  InvariantCheck(Context &Ctx, Refuter &Refute, Witnesses Which)
      : Ctx(Ctx), Refute(Refute), Which(Which) {}

  std::vector<Fault> run() {
    const size_t Count = Ctx.Source.Declared.Invariants.size();
    Clauses.resize(Count);
    Kept.assign(Count, true);
    for (uint32_t Index = 0; Index < Count; ++Index)
      prepare(Index);
    for (bool Changed = true; Changed;) {
      Changed = false;
      Ctx.Forbidden.clear();
      for (uint32_t Index = 0; Index < Count; ++Index)
        if (Kept[Index])
          Ctx.Forbidden.insert(Ctx.Forbidden.end(), Clauses[Index].begin(), Clauses[Index].end());
      for (uint32_t Index = 0; Index < Count; ++Index)
        Changed |= Kept[Index] && !prove(Index);
    }
    return std::move(Broken);
  }

private:
  /// Stops assuming the invariant \p Index, because the rule \p Breaker may break it.
  void withdraw(uint32_t Index, RuleId Breaker) {
    if (Kept[Index])
      Ctx.UnprovedInvariants.push_back({Obstacle::UnprovedInvariant{Index}, {Breaker}});
    Kept[Index] = false;
  }

  void prepare(uint32_t Index) {
    bool Modelled = true;
    const auto Stopped = Ctx.attempt(Ctx.WorkShares.invariantNormalForm(), [&] {
      for (Clause &C : clausesOf(Ctx.Source.Declared.Invariants[Index], Ctx.Logic))
        Modelled &= !Clauses[Index].emplace_back(std::move(C), Ctx.Logic).Unmodelled;
    });
    if (Stopped || !Modelled)
      withdraw(Index, 0);
  }

  bool prove(uint32_t Index) {
    for (RuleId Id = 0; Id < Ctx.Source.Rules.size(); ++Id) {
      if (isUnrelated(Id, Index))
        continue;
      bool Keeps = false;
      Ctx.attempt(Ctx.WorkShares.invariantProof(), [&] { Keeps = keeps(Id, Index); });
      if (Keeps)
        continue;
      withdraw(Index, Id);
      if (Which == Witnesses::None || Ctx.Work.left() == 0)
        break;
      Ctx.attempt(Ctx.WorkShares.invariantWitness(), [&] { findWitness(Id, Index); });
    }
    return Kept[Index];
  }

  /// Whether the rule has no built-in goal, and adds no atom that the invariant mentions.
  bool isUnrelated(RuleId Id, uint32_t Index) const {
    const Terms &Mentioned = Ctx.Source.Declared.Invariants[Index].Atoms;
    const PreparedClauses &RuleClauses = Ctx.clauses(Id);
    return std::all_of(
        RuleClauses.begin(), RuleClauses.end(), [&Mentioned](const PreparedClause &C) {
          return !C.Unmodelled && C.Goals.empty() &&
                 std::all_of(C.Added.begin(), C.Added.end(), [&Mentioned](const Term &Atom) {
                   return countOf(Atom, Mentioned) == 0;
                 });
        });
  }

  bool keeps(RuleId Id, uint32_t Index) {
    const StateVisitor Impossible = [this](const State &Before) {
      return isExcluded(Before, Ctx.Forbidden, Ctx.Logic);
    };
    for (const PreparedClause &C : Ctx.clauses(Id)) {
      for (const PreparedClause &Never : Clauses[Index]) {
        Ctx.Work.spend(100 + Ctx.Source.Constraints.size() / 4);
        BreakingStates All(C, Never, Ctx.Logic, Impossible);
        if (C.Unmodelled || (!C.alwaysFails() && (All.mayMatchByBinding() || !All.byNewAtoms())))
          return false;
      }
    }
    return true;
  }

  void findWitness(RuleId Id, uint32_t Index) {
    Firing Step{Id, Tuple(Ctx.rule(Id).heads().size())};
    std::iota(Step.Atoms.begin(), Step.Atoms.end(), 0);
    const size_t Before = Broken.size();
    const StateVisitor Try = [&](const State &General) {
      Refute.Queries.forEach(General, Ctx.WorkShares.moderate().Instances, [&](const State &Query) {
        const auto [How, Next, Answers] = Refute.Applier.apply(Step, Query);
        if (How != RuleApplier::FiringStatus::Fired || !isExact(Next) ||
            Refute.Applier.matchInvariant(Index, Next) != RuleApplier::FiringStatus::Fired)
          return true;
        Namer Names(Query);
        Broken.push_back({.Id = Check::Invariant,
                          .Rule = Id,
                          .Invariant = Index,
                          .Witnesses = {{Names.name(Query.Atoms), {{Id, Names.snapshot(Next)}}}}});
        return false;
      });
      return Broken.size() == Before;
    };
    for (const PreparedClause &C : Ctx.clauses(Id))
      for (const PreparedClause &Never : Clauses[Index])
        if (BreakingStates All(C, Never, Ctx.Logic, Try); !All.byNewAtoms() || !All.byBindings())
          return;
  }

  Context &Ctx;
  Refuter &Refute;
  Witnesses Which;
  std::vector<PreparedClauses> Clauses;
  std::vector<bool> Kept;
  std::vector<Fault> Broken;
};

} // namespace

bool forEachBreakingState(const PreparedClause &C, const PreparedClause &Never, Theory &Logic,
                          const StateVisitor &Visit) {
  return BreakingStates(C, Never, Logic, Visit).byNewAtoms();
}

std::vector<Fault> checkInvariants(Context &Ctx, Refuter &Refute, Witnesses Which) {
  std::vector<Fault> Broken;
  if (!Ctx.Source.Rules.empty())
    Ctx.attempt(Ctx.WorkShares.invariants(),
                [&] { Broken = InvariantCheck(Ctx, Refute, Which).run(); });
  return Broken;
}

} // namespace chrconf
