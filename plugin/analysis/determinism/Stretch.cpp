#include "analysis/determinism/Stretch.h"

#include "analysis/Assumptions.h"
#include "analysis/Invariants.h"
#include "analysis/determinism/Absorption.h"
#include "analysis/determinism/Peaks.h"
#include "analysis/determinism/Reduction.h"
#include "analysis/proof/Criteria.h"
#include "theory/Conditions.h"

namespace chrconf::determinism {

namespace {

/// The first of \p Ids that has the property \p Flag.
std::optional<RuleId> firstWith(bool RuleOutline::*Flag, const RuleIds &Ids, const Outline &Plan) {
  const auto Found =
      std::find_if(Ids.begin(), Ids.end(), [&](RuleId Id) { return Plan.Rules[Id].*Flag; });
  return Found == Ids.end() ? std::nullopt : std::optional(*Found);
}

IndexSet unionOf(IndexSet RuleOutline::*Part, const RuleIds &Ids, const Outline &Plan) {
  IndexSet All;
  for (const RuleId Id : Ids)
    All.merge(Plan.Rules[Id].*Part);
  return All;
}

/// The changed rules, with the invariants that they keep under any order.
struct Reduced {
  Reduced(const RuleIds &Members, const Changes &Made, Knowledge &Known)
      : Source(reduce(Members, Made, Known)), Ctx(Source, Known.Plan.Original) {
    Refuter Refute(Ctx);
    checkInvariants(Ctx, Refute, Witnesses::None);
    for (RuleId Id = 0; Id < Source.Rules.size(); ++Id)
      (Ctx.rule(Id).isPropagation() ? Propagations : Removing).push_back(Id);
  }

  const Program Source;
  Context Ctx;
  RuleIds Propagations;
  RuleIds Removing;
};

/// The proof for rules that can affect each other. Rules have the numbers of the reduced program,
/// except where the program's are asked for.
class GroupProof {
public:
  GroupProof(const Stretch &Part, const RuleIds &Members, Knowledge &Known,
             std::vector<Assumption> &Assumed)
      : Part(Part), Members(Members), Known(Known), Plan(Known.Plan), Assumed(Assumed),
        Heads(unionOf(&RuleOutline::Heads, Members, Plan)),
        Added(unionOf(&RuleOutline::Adds, Members, Plan)),
        Removed(unionOf(&RuleOutline::Removes, Members, Plan)) {}

  std::optional<Stop> run() {
    Changes Made{.Strengthens = std::any_of(Members.begin(), Members.end(), [this](RuleId Id) {
                   return !Known.excludedCases(Id).empty();
                 })};
    for (Conjecture &Next : Known.Conjectures)
      if (holdsAtStart(Next))
        Made.Invariants.push_back(&Next);
    std::optional<Stop> First = attempt(Made);
    if (!First)
      return First;

    if (First->Form == Stop::Kind::Overlap) {
      Changes WithDefaults = Made;
      WithDefaults.Changing = Part.Arriving;
      WithDefaults.Changing->merge(Added);
      WithDefaults.Changing->merge(Removed);
      if (!attempt(WithDefaults))
        return std::nullopt;
    }

    constexpr size_t MaxMerges = 8;
    std::optional<Stop> Last = First;
    for (size_t Tries = 0; Tries < MaxMerges && guessMerge(*Last, Made.Merges); ++Tries)
      if (Last = attempt(Made); !Last)
        return Last;
    // A stronger guard can also stand in the way of a join.
    return Made.Strengthens && !attempt({.Invariants = Made.Invariants}) ? std::nullopt : First;
  }

private:
  bool holdsAtStart(const Conjecture &Guess) {
    const std::vector<SymbolId> Symbols = Guess.Symbols.members();
    return std::any_of(Symbols.begin(), Symbols.end(),
                       [this](SymbolId Id) { return Heads.contains(Id); }) &&
           (Guess.Holds || (Part.IsWholeRun && Guess.Declared) ||
            (!Guess.Symbols.intersects(Part.Arriving) && Known.holdsAt(Guess, Part.Start)));
  }

  /// Adds or changes a merge for a table that the rules of \p Failure fill.
  bool guessMerge(const Stop &Failure, std::vector<Merge> &Merges) const {
    constexpr std::array Operators{Op::Add, Op::Max, Op::Min, Op::Mul};
    const IndexSet Filled = unionOf(&RuleOutline::Adds, Failure.Rules, Plan);
    for (const Conjecture &Key : Known.Conjectures) {
      if (Failure.Form != Stop::Kind::Overlap || !Key.Holds || !Key.Key ||
          !Key.Symbols.intersects(Filled) || !Key.Symbols.intersects(Heads))
        continue;
      const Terms &Atoms = Key.Never.Atoms;
      const auto Old = std::find_if(Merges.begin(), Merges.end(), [&Key](const Merge &M) {
        return M.Key->Symbols.intersects(Key.Symbols);
      });
      if (Old == Merges.end() &&
          std::all_of(Atoms[1].args().begin(), Atoms[1].args().end(), [&](const Term &Arg) {
            return contains(Atoms[0].args(), Arg) || isBoundInteger(Arg);
          })) {
        Merges.push_back({&Key, Operators.front()});
        return true;
      }
      if (Old != Merges.end() && Old->Key == &Key && Atoms[0] != Atoms[1] &&
          Old->Combine != Operators.back()) {
        Old->Combine = *(std::find(Operators.begin(), Operators.end(), Old->Combine) + 1);
        return true;
      }
    }
    return false;
  }

  /// The obstacle, in the program's numbering.
  std::optional<Stop> attempt(const Changes &Made) {
    std::optional<Stop> Found;
    if (const auto Stopped = Plan.Original.attempt(Plan.Original.WorkShares.reduction(),
                                                   [&] { Found = prove(Made); }))
      return Stop{.Form = Stop::Kind::Limit, .Reached = *Stopped};
    if (!Found)
      return Found;
    RuleIds Blamed;
    for (const RuleId Id : Found->Rules) {
      if (Id < Members.size())
        Blamed.push_back(Members[Id]);
      // A merge stands for the rules that fill its table.
      for (size_t I = 0; Id >= Members.size() && I < Members.size(); ++I)
        if (Plan.Rules[Members[I]].Adds.intersects(Made.Merges[Id - Members.size()].Key->Symbols))
          Blamed.push_back(Members[I]);
    }
    Found->Rules = std::move(Blamed);
    return Found;
  }

  std::optional<Stop> prove(Changes Made) {
    {
      Reduced Rules(Members, Made, Known);
      for (const Obstacle &O : Rules.Ctx.unmodelled(allRules(Rules.Source))) {
        const auto *Why = std::get_if<Obstacle::UnmodelledGoal>(&O.Why);
        return Why != nullptr ? Stop{Stop::Kind::TimedGoal, O.Rules, Why->Goal}
                              : Stop{Stop::Kind::Limit, O.Rules, {}, std::get<Limit>(O.Why)};
      }
      std::erase_if(Rules.Removing, [this](RuleId Id) { return onlyKeepsASet(Id); });
      if (!hasContestedPropagation(Rules, Made))
        return proveConfluent(Rules, Made);
    }
    // What an earlier stretch has absorbed may rest on other answers to the fixed tests.
    if (Made.Changing)
      return Stop{Stop::Kind::History};
    // The proof by absorption looks at states that have the propagated atoms of two runs.
    std::erase_if(Made.Invariants, [this](const Conjecture *Next) {
      return !Next->Holds || (Next->Never.Atoms.size() > 1 && Next->Symbols.intersects(Added));
    });
    Reduced Rules(Members, Made, Known);
    return proveAbsorbing(Rules, Made);
  }

  /// Whether rule \p Id removes a new duplicate before that fires any other rule, and is all that
  /// removes its constraint. Adding an atom of it is then adding to a set, and the rule can go.
  bool onlyKeepsASet(RuleId Id) const {
    if (Id >= Members.size())
      return false;
    const Rule &Written = Plan.Source.Rules[Members[Id]];
    const RuleOutline &R = Plan.Rules[Members[Id]];
    if (Written.Kept.size() != 1 || Written.Kept != Written.Removed || !Written.Guard.isTrue() ||
        !R.Body.empty() || Written.PassiveHeads != 0)
      return false;
    const SymbolId Of = Plan.idOf(Written.Kept[0]);
    const Terms &Args = Written.Kept[0].args();
    for (size_t I = 0; I < Args.size(); ++I)
      if (!Args[I].type().includes(Plan.parameters(Of)[I].Ty))
        return false;
    if (variablesOf(Args) != Args ||
        (!Plan.isGround(Of) && firstWith(&RuleOutline::Binds, Members, Plan)))
      return false;
    const std::vector<OccurrenceId> &Own = Plan.OccurrencesOf[Of];
    return std::all_of(Own.begin(), Own.end(), [&](OccurrenceId At) {
      const Occurrence &Other = Plan.Occurrences[At];
      const Rule &User = Plan.Source.Rules[Other.Rule];
      if (Other.Rule < Members[Id] && Known.flow().fires(At))
        return false;
      return Other.Rule == Members[Id] ||
             !std::binary_search(Members.begin(), Members.end(), Other.Rule) ||
             User.isPropagation() || (!Other.Removes && countOf(Written.Kept[0], User.Kept) == 1);
    });
  }

  /// Whether a rule may remove an atom that a propagation matches. If not, each propagation
  /// commutes with every other step, under any history.
  bool hasContestedPropagation(Reduced &Rules, const Changes &Made) {
    Context &Ctx = Rules.Ctx;
    const RuleIndex Index(Rules.Source, Rules.Removing, Ctx.Work);
    for (const RuleId Id : Rules.Propagations)
      for (const RuleId Rival : Index.neighbours(Id))
        if (!forEachPeak(
                Ctx.clauses(Id), Ctx.clauses(Rival), Mirrors::Keep, Ctx.Logic, [&](Peak &&Contest) {
                  const bool IsExcluded = isExcluded(Contest.Ancestor, Ctx.Forbidden, Ctx.Logic);
                  if (IsExcluded)
                    noteExclusion(Contest.Ancestor, Rules, Made);
                  return IsExcluded;
                }))
          return true;
    return false;
  }

  std::optional<Stop> proveConfluent(Reduced &Rules, const Changes &Made) {
    Context &Ctx = Rules.Ctx;
    std::deque<RuleIndex> Groups;
    std::deque<Cases> Joined;
    for (const RuleIds &Group : connectedGroups(Rules.Source, Rules.Removing))
      if (std::optional<Stop> Open = joinAll(Groups.emplace_back(Rules.Source, Group, Ctx.Work),
                                             Ctx, Joined.emplace_back()))
        return Open;
    bool AssumesTermination = false;
    for (size_t I = 0; I < Groups.size(); ++I) {
      if (Joined[I].empty())
        continue;
      if (std::optional<Stop> Why = enumeration())
        return Why;
      noteExclusions(Joined[I], Rules, Made);
      const CriterionResult Best = applyCriteria(
          Ctx, Groups[I], overlappingRules(Groups[I], Ctx).Pairs, Joined[I], Criterion::Auto);
      if (!std::holds_alternative<Proof>(Best))
        return Stop{Stop::Kind::NotTerminating, Groups[I].members()};
      AssumesTermination |= std::get<Proof>(Best).assumesTermination();
    }
    noteAssumptions(Rules, AssumesTermination);
    return std::nullopt;
  }

  std::optional<Stop> proveAbsorbing(Reduced &Rules, const Changes &Made) {
    Context &Ctx = Rules.Ctx;
    // A propagation on atoms that neither come nor go can be taken to fire first.
    std::erase_if(Rules.Propagations, [this](RuleId Id) {
      const RuleOutline &R = Plan.Rules[Members[Id]];
      return !R.IsSensitive && !R.Heads.intersects(Added) && !R.Heads.intersects(Removed);
    });
    for (const RuleId Id : Rules.Propagations)
      if (!hasAbsorbedHistory(Members[Id]) || Plan.Rules[Members[Id]].Prints)
        return Stop{Stop::Kind::History, {Id}};
    if (std::optional<Stop> Why = enumeration())
      return Why;
    const RuleIndex Removing(Rules.Source, Rules.Removing, Ctx.Work);
    Cases Joined;
    if (std::optional<Stop> Open = joinAll(Removing, Ctx, Joined))
      return Open;
    for (const RuleId Id : Rules.Propagations)
      if (!isAbsorbed(Id, Rules.Propagations, Removing, Ctx))
        return Stop{Stop::Kind::History, {Id}};
    if (!makesNoVariables(Rules.Removing, Ctx))
      return Stop{Stop::Kind::History, Rules.Propagations};
    const std::optional<TerminationProof> Ends = Termination(Ctx).prove(Rules.Removing);
    if (!Ends)
      return Stop{Stop::Kind::NotTerminating, Rules.Removing};
    for (Conjecture *Next : Made.Invariants)
      Next->IsUsed |= Next->Declared.has_value();
    noteExclusions(Joined, Rules, Made);
    noteAssumptions(Rules, Ends->Assumed);
    return std::nullopt;
  }

  /// Whether the store at the start absorbs what the program's rule \p Id has propagated so far:
  /// there is nothing yet, or no rule outside the group can have undone any.
  bool hasAbsorbedHistory(RuleId Id) const {
    if (Plan.Rules[Id].Heads.intersects(Part.Unused))
      return true;
    IndexSet Needed = Added;
    for (const RuleId Member : Members)
      if (!Plan.Rules[Member].Removes.empty())
        Needed.merge(Plan.Rules[Member].Heads);
    const RuleIds Live = Known.flow().Fired.members();
    return !Part.Start.Around->IsNested &&
           std::none_of(Live.begin(), Live.end(), [&](RuleId Other) {
             return Plan.Rules[Other].Removes.intersects(Needed) &&
                    !std::binary_search(Members.begin(), Members.end(), Other);
           });
  }

  /// A join may run a goal once where a run has it twice. That changes the answers of a goal that
  /// enumerates, though not what they mean.
  std::optional<Stop> enumeration() const {
    const std::optional<RuleId> Id = firstWith(&RuleOutline::Enumerates, Members, Plan);
    if (!Id)
      return std::nullopt;
    const auto Place = std::lower_bound(Members.begin(), Members.end(), *Id) - Members.begin();
    return Stop{Stop::Kind::Backtracking, {static_cast<RuleId>(Place)}};
  }

  void noteExclusion(const State &Ancestor, Reduced &Rules, const Changes &Made) {
    const std::vector<Obstacle> &Unproved = Rules.Ctx.UnprovedInvariants;
    std::vector<Conjecture *> Kept;
    for (uint32_t I = 0; I < Made.Invariants.size(); ++I)
      if (std::none_of(Unproved.begin(), Unproved.end(), [I](const Obstacle &O) {
            return std::get<Obstacle::UnprovedInvariant>(O.Why).Index == I;
          }))
        Kept.push_back(Made.Invariants[I]);
    const auto Sole = std::find_if(Kept.begin(), Kept.end(), [&](const Conjecture *Next) {
      return isExcluded(Ancestor, Next->Clauses, Rules.Ctx.Logic);
    });
    for (Conjecture *Next : Kept)
      Next->IsUsed |= Sole == Kept.end() || Next == *Sole;
  }

  void noteExclusions(const Cases &Joined, Reduced &Rules, const Changes &Made) {
    for (const Case &Leaf : Joined)
      if (!Leaf.isJoined())
        noteExclusion(Leaf.ThePeak.Ancestor, Rules, Made);
  }

  void noteAssumptions(const Reduced &Rules, bool AssumesTermination) {
    Terms Expressions;
    for (RuleId Id = 0; Id < Members.size(); ++Id) {
      const Rule &Changed = Rules.Ctx.rule(Id);
      Expressions.push_back(Changed.Guard);
      Expressions.insert(Expressions.end(), Changed.Body.begin(), Changed.Body.end());
      for (const PreparedClause &C : Rules.Ctx.clauses(Id))
        if (C.WaitsForOperands)
          Assumed.push_back({Assumption::Kind::BoundOperands});
    }
    for (Assumption &Next : allAssumptionsOf(Expressions, Rules.Source))
      Assumed.push_back(std::move(Next));
    if (AssumesTermination)
      Assumed.push_back({Assumption::Kind::Terminating});
  }

  const Stretch &Part;
  const RuleIds &Members;
  Knowledge &Known;
  Outline &Plan;
  std::vector<Assumption> &Assumed;
  const IndexSet Heads;
  const IndexSet Added;
  const IndexSet Removed;
};

/// What keeps the firings of \p Rules from being steps that can be reordered.
std::optional<Stop> checkGoals(const RuleIds &Rules, Knowledge &Known) {
  const Outline &Plan = Known.Plan;
  for (const RuleId Id : Rules) {
    if (Plan.Rules[Id].TimedGoal)
      return Stop{Stop::Kind::TimedGoal, {Id}, Plan.Rules[Id].TimedGoal};
    if (Known.flow().Skipped.contains(Id))
      return Stop{Stop::Kind::Passive, {Id}};
    if (Plan.Rules[Id].ChoosesLocal)
      return Stop{Stop::Kind::History, {Id}};
  }
  return checkBacktracking(Rules, Known);
}

} // namespace

std::optional<Stop> checkBacktracking(const RuleIds &Rules, const Knowledge &Known) {
  const Outline &Plan = Known.Plan;
  const RuleIds Live = Known.flow().Fired.members();
  std::optional<RuleId> Culprit;
  if (firstWith(&RuleOutline::Prints, Live, Plan))
    Culprit = firstWith(&RuleOutline::Backtracks, Rules, Plan);
  if (!Culprit && firstWith(&RuleOutline::Backtracks, Live, Plan) &&
      firstWith(&RuleOutline::MayFail, Rules, Plan))
    Culprit = firstWith(&RuleOutline::Prints, Rules, Plan);
  return Culprit ? std::optional(Stop{Stop::Kind::Backtracking, {*Culprit}}) : std::nullopt;
}

std::optional<Stop> proveOneResult(const Stretch &Part, Knowledge &Known,
                                   std::vector<Assumption> &Assumed) {
  if (std::optional<Stop> Why = checkGoals(Part.Rules, Known))
    return Why;
  // Rules that share no constraint can affect each other only through bindings.
  const Outline &Plan = Known.Plan;
  const bool AreLinked = firstWith(&RuleOutline::Binds, Part.Rules, Plan) &&
                         firstWith(&RuleOutline::IsSensitive, Part.Rules, Plan);
  for (const RuleIds &Group :
       AreLinked ? std::vector<RuleIds>(1, Part.Rules) : connectedGroups(Plan.Source, Part.Rules))
    if (std::optional<Stop> Why = GroupProof(Part, Group, Known, Assumed).run())
      return Why;
  return std::nullopt;
}

} // namespace chrconf::determinism
