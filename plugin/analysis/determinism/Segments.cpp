#include "analysis/determinism/Segments.h"

#include "analysis/determinism/Conjectures.h"
#include "analysis/determinism/Matches.h"
#include "analysis/determinism/Stretch.h"

namespace chrconf::determinism {

namespace {

/// The most that \p Body does after it adds an atom of \p Id.
Action::Sequel sequelOf(SymbolId Id, const std::vector<Action> &Body) {
  Action::Sequel Most = Action::Sequel::Nothing;
  for (const Action &Goal : Body) {
    if (Goal.Symbols.contains(Id))
      Most = std::max(Most, Goal.Form == Action::Kind::Call ? Goal.Rest : Action::Sequel::Anything);
    Most = std::max({Most, sequelOf(Id, Goal.Then), sequelOf(Id, Goal.Else)});
  }
  return Most;
}

class SegmentSearch {
public:
  SegmentSearch(OccurrenceId First, Knowledge &Known)
      : First(First), Known(Known), Plan(Known.Plan), Root(Plan.Occurrences[First].Of),
        Start(*Known.flow().at(First).Arrival) {}

  std::variant<SegmentProof, std::optional<Stop>> run() {
    const RuleOutline &R = Plan.ruleOf(First);
    for (const SymbolId Carried : R.Removes.members())
      if (R.Adds.contains(Carried) && sequelOf(Carried, R.Body) != Action::Sequel::Anything &&
          isAlone(Carried))
        for (const OccurrenceId Last : ends(Carried))
          if (std::optional<SegmentProof> Found = tryFold({First, Last, Carried}))
            return std::move(*Found);
    OccurrenceId Tried = First;
    for (const OccurrenceId Last : ends(Root))
      if (std::optional<SegmentProof> Found = Last < Tried ? std::nullopt : tryLoops(Last, Tried))
        return std::move(*Found);
    return Reason;
  }

private:
  /// Where a segment may end: with the rule of `First`, or a later one that gives \p Id partners.
  std::vector<OccurrenceId> ends(SymbolId Id) const {
    constexpr size_t MaxEnds = 4;
    std::vector<OccurrenceId> Ends = {std::ranges::max(Plan.ruleOf(First).Occurrences)};
    for (const OccurrenceId Next : Plan.OccurrencesOf[Id])
      if (Next > Ends.back() && Ends.size() < MaxEnds && Known.flow().fires(Next) &&
          Plan.ruleOf(Next).Occurrences.size() > 1)
        Ends.push_back(std::ranges::max(Plan.ruleOf(Next).Occurrences));
    return Ends;
  }

  bool isAlone(SymbolId Id) { return Known.holdsAt(keyOf(Id, {}, Plan), {First, &Start}); }

  /// Tries the shortest segment up to \p Last or beyond whose rules the active atom is then done
  /// with.
  std::optional<SegmentProof> tryLoops(OccurrenceId Last, OccurrenceId &Tried) {
    for (;;) {
      const Segment Part{First, Last};
      const Flow Within(Plan, Known, Part, Start);
      for (const OccurrenceId Next : Plan.OccurrencesOf[Root])
        if (Within.Fired.contains(Plan.Occurrences[Next].Rule))
          Last = std::max(Last, Next);
      if (Last != Part.Last)
        continue;
      Tried = Last + 1;
      return conclude(Part, Within, Last, {});
    }
  }

  /// In a fold, each firing removes the only carried atom and adds it again as its last call. So
  /// nothing but built-ins waits beneath it, and it gets past the segment only when no match is
  /// left.
  std::optional<SegmentProof> tryFold(const Segment &Part) {
    const SymbolId Carried = *Part.Carried;
    const Flow Within(Plan, Known, Part, Start);
    IndexSet Exhausted;
    for (OccurrenceId At = 0; At < Plan.Occurrences.size(); ++At) {
      const Occurrence &Here = Plan.Occurrences[At];
      const RuleOutline &R = Plan.ruleOf(At);
      if (Here.Of == Carried && At <= Part.Last)
        Exhausted.insert(Here.Rule);
      else if (Here.Of == Carried && Within.Fired.contains(Here.Rule))
        return std::nullopt;
      if (!Within.fires(At))
        continue;
      if (Within.at(At).Wakes || (Carried != Root && R.Adds.contains(Root)))
        return std::nullopt;
      if (!R.Adds.contains(Carried))
        continue;
      const Action::Sequel Rest = sequelOf(Carried, R.Body);
      if ((Here.Of != Carried && At != First) || !R.Removes.contains(Carried) ||
          Rest == Action::Sequel::Anything ||
          (Rest == Action::Sequel::Builtins && (Known.flow().at(At).Wakes || !isBlind(Carried))))
        return std::nullopt;
    }
    return conclude(Part, Within, Carried == Root ? Part.Last : First, Exhausted);
  }

  /// Whether nothing that an atom of \p Id leads to can tell if a built-in has run before it or
  /// after.
  bool isBlind(SymbolId Id) const {
    IndexSet Roots = Known.flow().at(First).Callees;
    Roots.insert(Id);
    for (const SymbolId Callee : Known.flow().calledFrom(Roots).members())
      for (const OccurrenceId At : Plan.OccurrencesOf[Callee])
        if (const RuleOutline &R = Plan.ruleOf(At);
            Known.flow().fires(At) && (R.IsSensitive || R.Observes || Known.flow().at(At).Wakes))
          return false;
    return true;
  }

  /// At the end of \p Part the active atom is past \p Done, and \p Exhausted have no match whatever
  /// is on the stack.
  std::optional<SegmentProof> conclude(const Segment &Part, const Flow &Within, OccurrenceId Done,
                                       const IndexSet &Exhausted) {
    Scene After = Start;
    bool GoesOn = false;
    for (const OccurrenceId Next : Plan.OccurrencesOf[Root]) {
      if (Next > Done) {
        After.Pending.insert(Next);
        GoesOn = true;
      }
    }
    SegmentProof Found{Part, Within.Fired.members()};
    IndexSet Removed;
    IndexSet Added;
    for (const RuleId Id : Found.Rules) {
      if (After.isPending(Plan.Rules[Id]) && !Exhausted.contains(Id))
        return std::nullopt;
      Removed.merge(Plan.Rules[Id].Removes);
      Added.merge(Plan.Rules[Id].Adds);
    }
    // The final store must also say which of the atoms on the stack are still there.
    for (const SymbolId Id : Removed.members())
      if (hasIdentity(Id, After, Within.Fired, Known))
        return std::nullopt;
    if (GoesOn && Removed.contains(Root) &&
        (!isAlone(Root) || (Added.contains(Root) && Part.Carried != Root)))
      return std::nullopt;

    const std::optional<Stop> Why =
        proveOneResult({Found.Rules, {First, &Start}, {}, unused()}, Known, Found.Assumptions);
    if (!Why)
      return Found;
    if (!Reason)
      Reason = Why;
    return std::nullopt;
  }

  IndexSet unused() {
    IndexSet Unused;
    for (SymbolId Id = 0; Id < Start.Atoms.size(); ++Id)
      if (!Start.Atoms[Id].mayReach(1))
        Unused.insert(Id);
    // An active atom that is told, and has not yet survived a firing, is in no history.
    const std::vector<OccurrenceId> &Own = Plan.OccurrencesOf[Root];
    if (!Start.IsNested && isAlone(Root) &&
        std::none_of(Own.begin(), Own.end(), [&](OccurrenceId At) {
          return At < First && Known.flow().fires(At) && !Plan.Occurrences[At].Removes;
        }))
      Unused.insert(Root);
    return Unused;
  }

  OccurrenceId First;
  Knowledge &Known;
  Outline &Plan;
  SymbolId Root;
  const Scene &Start;
  std::optional<Stop> Reason;
};

} // namespace

std::variant<SegmentProof, std::optional<Stop>> proveSegment(OccurrenceId First, Knowledge &Known) {
  return SegmentSearch(First, Known).run();
}

} // namespace chrconf::determinism
