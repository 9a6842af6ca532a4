// chr-loop: the rules that always fire again on their own result, with nothing to stop them. A
// fault has one witness: a query from which no order of execution ends, and its first steps.

#include "analysis/Assumptions.h"
#include "analysis/ProgramAnalysis.h"
#include "analysis/refute/ReachableStates.h"
#include "theory/Conditions.h"

namespace chrconf {

namespace {

class LoopSearch {
public:
  LoopSearch(Context &Ctx, Refuter &Refute, RuleId Id)
      : Ctx(Ctx), Refute(Refute), Applier(Refute.Applier), Id(Id), Looping(Ctx.rule(Id)),
        Heads(Looping.heads()) {}

  std::optional<Fault> run() {
    const PreparedClauses &Clauses = Ctx.clauses(Id);
    if (Clauses.empty() || Looping.Passive ||
        !std::all_of(Clauses.begin(), Clauses.end(),
                     [this](const PreparedClause &C) { return reenablesItself(C); }))
      return std::nullopt;
    const std::optional<Peak> GeneralStep = mostGeneralStep(Clauses.front(), Ctx.Logic);
    if (!GeneralStep)
      return std::nullopt;
    const bool Unstoppable = isUnstoppable();
    std::optional<Fault> Found;
    Refute.Queries.forEach(GeneralStep->Ancestor, 3, [&](const State &Query) {
      if (Unstoppable || (!Looping.isPropagation() && neverEnds(Query)))
        Found = faultWithWitness(Query);
      if (Found && Unstoppable && !matchesAnyValues())
        Found->Assumptions = assumptionsOf(expressions(), Ctx.Source);
      return !Found;
    });
    return Found;
  }

private:
  /// Whether the rule fires again whatever it computes, so that an overflow cannot end the loop.
  bool matchesAnyValues() const {
    Terms Args;
    for (const Term &Head : Heads)
      Args.insert(Args.end(), Head.args().begin(), Head.args().end());
    return Looping.Guard.isTrue() && variablesOf(Args) == Args;
  }

  Terms expressions() const {
    Terms All = Looping.Body;
    std::erase_if(All, [](const Term &Goal) { return Goal.is(Op::Effect); });
    All.push_back(Looping.Guard);
    return All;
  }

  /// Whether each step of \p C adds an atom with which the same rule matches again.
  bool reenablesItself(const PreparedClause &C) const {
    const auto IsHead = [this](const Term &Atom) { return countOf(Atom, Heads) > 0; };
    if (C.Unmodelled || !C.Goals.empty() || std::none_of(C.Added.begin(), C.Added.end(), IsHead))
      return false;
    BuiltinStore Builtins(Ctx.Logic);
    assumeGuard(C, 0, Builtins);
    if (!Builtins.settle())
      return false;
    // The new atoms come first, since a match takes the first of equal atoms.
    Terms Atoms = C.Added;
    Atoms.insert(Atoms.end(), C.Heads.begin(),
                 C.Heads.begin() + static_cast<ptrdiff_t>(C.KeptCount));
    const State After =
        State::initial(Builtins.resolve(Atoms), Builtins.constraints(), C.Variables);
    bool Renewed = false;
    for (const PreparedClause &Again : Ctx.clauses(Id))
      forEachMatch(Again, After, Ctx.Logic, Matching::Entailed, [&](const Match &Where) {
        Renewed |= *std::min_element(Where.Atoms.begin(), Where.Atoms.end()) < C.Added.size();
        return !Renewed;
      });
    return Renewed;
  }

  /// Whether no other rule can fail, bind, or take an atom of the loop. A rule that would take one
  /// if the query held some other constraint may be the intended way out, and counts too.
  bool isUnstoppable() const {
    // This bounds how many atoms of each symbol the loop, and the rules that it enables, can
    // produce.
    std::unordered_map<Symbol, size_t> MaxCount;
    const Terms Added = addedAtoms(Looping);
    for (const Term &Head : Heads)
      ++MaxCount[Head];
    for (const Term &Atom : Added)
      if (countOf(Atom, Added) > countOf(Atom, Looping.Removed))
        MaxCount[Atom] = limits::Heads;
    std::vector<bool> Live(Ctx.Source.Rules.size());
    for (bool Changed = true; Changed;) {
      Changed = false;
      for (RuleId Other = 0; Other < Live.size(); ++Other) {
        const Terms Wanted = Ctx.rule(Other).heads();
        Ctx.Work.spend(8);
        const auto Lacks = [&](const Term &Head) {
          return MaxCount.contains(Head) && MaxCount[Head] < countOf(Head, Wanted);
        };
        if (Other == Id || Live[Other] || std::any_of(Wanted.begin(), Wanted.end(), Lacks))
          continue;
        if (takesFromLoop(Ctx.rule(Other)))
          return false;
        if (!std::all_of(Wanted.begin(), Wanted.end(),
                         [&](const Term &T) { return MaxCount.contains(T); }))
          continue;
        for (const PreparedClause &C : Ctx.clauses(Other))
          if (C.Unmodelled || !C.Goals.empty())
            return false;
        Changed = Live[Other] = true;
        for (const Term &Atom : addedAtoms(Ctx.rule(Other)))
          MaxCount[Atom] = limits::Heads;
      }
    }
    return true;
  }

  bool takesFromLoop(const Rule &Other) const {
    return std::any_of(Other.Removed.begin(), Other.Removed.end(),
                       [this](const Term &Head) { return countOf(Head, Heads) > 0; });
  }

  /// Whether \p Query reaches finitely many states, none of them final, and without propagation,
  /// which an engine would not repeat.
  bool neverEnds(const State &Query) const {
    ReachableStates All(Applier, Query);
    All.exploreBreadthFirst(Ctx.WorkShares.quick().Visits);
    return std::all_of(All.nodes().begin(), All.nodes().end(),
                       [this](const ReachableStates::Node &N) {
                         return N.Complete && !N.Next.empty() && lastFiring(N.Value).has_value();
                       });
  }

  /// The rule's last match in \p S, which has the newest atoms.
  std::optional<Firing> lastFiring(const State &S) const {
    std::optional<Firing> Last;
    Applier.forEachTuple(Id, S, RuleApplier::Copies::Distinct, [&](const Tuple &T) {
      if (Applier.apply({Id, T}, S).How == RuleApplier::FiringStatus::Fired)
        Last = {Id, T};
      return true;
    });
    return Last;
  }

  std::optional<Fault> faultWithWitness(const State &Query) const {
    constexpr size_t Shown = 2;
    Namer Names(Query);
    Witness Found{Names.name(Query.Atoms)};
    for (State Now = Query; Found.Steps.size() < Shown;) {
      const std::optional<Firing> Step = lastFiring(Now);
      if (!Step)
        return std::nullopt;
      Now = Applier.apply(*Step, Now).Next;
      Found.Steps.push_back({Id, Names.snapshot(Now)});
    }
    return Fault{.Id = Check::Loop, .Rule = Id, .Witnesses = {std::move(Found)}};
  }

  Context &Ctx;
  Refuter &Refute;
  RuleApplier &Applier;
  RuleId Id;
  const Rule &Looping;
  Terms Heads;
};

} // namespace

/// In order, a loop counts only if inputs start it, and no run has shown it already.
static bool addsToRuns(const Fault &Loop, const InOrderResult &Checked) {
  const Terms &Query = Loop.Witnesses.front().Query;
  return std::all_of(Query.begin(), Query.end(),
                     [&](const Term &Atom) { return Checked.Inputs.has(Atom); }) &&
         std::none_of(Checked.Loops.begin(), Checked.Loops.end(), [&](const EndlessRun &Seen) {
           return std::binary_search(Seen.Rules.begin(), Seen.Rules.end(), Loop.Rule);
         });
}

void findLoops(ProgramAnalysis &Analysis, Result &Out) {
  Context &Ctx = Analysis.Ctx;
  for (RuleId Id = 0; Id < Ctx.Source.Rules.size(); ++Id)
    Ctx.attempt(Ctx.WorkShares.loop(), [&] {
      std::optional<Fault> Endless = LoopSearch(Ctx, Analysis.Refute, Id).run();
      if (Endless &&
          (!Analysis.FromRuns.InOrder || addsToRuns(*Endless, *Analysis.FromRuns.InOrder)))
        Out.Faults.push_back(std::move(*Endless));
    });
}

} // namespace chrconf
