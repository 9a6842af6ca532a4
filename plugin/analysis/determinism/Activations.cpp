#include "analysis/determinism/Activations.h"

namespace chrconf::determinism {

std::optional<Stop> Activations::checkDirectly(OccurrenceId At) {
  const Occurrence &Here = Plan.Occurrences[At];
  if (!Compared.contains(At))
    Compared[At] = compareMatches(At, Known);
  if (Compared[At] == Matches::MayDiffer)
    return Stop{Stop::Kind::Choice, {Here.Rule}, Plan.Source.Rules[Here.Rule].heads()[Here.Head]};
  if (Known.flow().at(At).Wakes)
    return Stop{Stop::Kind::Waking, {Here.Rule}};
  for (const SymbolId Callee : Known.flow().at(At).Callees.members())
    if (const auto Found = Unproved.find(Callee); Found != Unproved.end())
      return Found->second;
  return std::nullopt;
}

template <typename Fn>
std::optional<Stop> Activations::walk(SymbolId Id, Fn Visit) {
  OccurrenceId Next = 0;
  for (const OccurrenceId At : Plan.OccurrencesOf[Id]) {
    Plan.Original.Work.spend(4);
    if (At < Next || !Known.flow().fires(At))
      continue;
    std::optional<Stop> Why = checkDirectly(At);
    if (!Why) {
      Visit(At, nullptr);
      continue;
    }
    if (!Segments.contains(At))
      Segments.emplace(At, proveSegment(At, Known));
    const SegmentProof *Whole = std::get_if<SegmentProof>(&Segments.at(At));
    if (Whole == nullptr) {
      // Two results of the rules only confirm that there is a choice. Other reasons say more.
      const std::optional<Stop> &Deeper = std::get<std::optional<Stop>>(Segments.at(At));
      return Deeper && Deeper->Form != Stop::Kind::Overlap &&
                     Why->Rules == RuleIds{Plan.Occurrences[At].Rule}
                 ? Deeper
                 : Why;
    }
    const SymbolId Carried = Whole->Part.Carried.value_or(Id);
    if (Carried != Id && Unproved.contains(Carried))
      return Unproved.at(Carried);
    Visit(At, Whole);
    if (Carried == Id)
      Next = Whole->Part.Last + 1;
  }
  return std::nullopt;
}

std::optional<Stop> Activations::prove(const IndexSet &Roots, Determinism &Out) {
  const std::vector<SymbolId> Reached = Known.flow().calledFrom(Roots).members();
  for (bool Changed = true; Changed;) {
    Changed = false;
    for (const SymbolId Id : Reached) {
      if (!Unproved.contains(Id)) {
        if (std::optional<Stop> Why = walk(Id, [](OccurrenceId, const SegmentProof *) {})) {
          Unproved.emplace(Id, std::move(*Why));
          Changed = true;
        }
      }
      if (Roots.contains(Id) && Unproved.contains(Id))
        return Unproved.at(Id);
    }
  }
  describe(Roots, Out);
  return std::nullopt;
}

void Activations::describe(const IndexSet &Roots, Determinism &Out) {
  using Kind = DeterminismLemma::Kind;
  IndexSet Seen = Roots;
  std::map<OccurrenceId, DeterminismLemma> Lemmas;
  for (std::vector<SymbolId> Open = Roots.members(); !Open.empty();) {
    const SymbolId Id = Open.back();
    Open.pop_back();
    walk(Id, [&](OccurrenceId At, const SegmentProof *Whole) {
      IndexSet Callees = Known.flow().at(At).Callees;
      if (Whole != nullptr) {
        Callees = IndexSet::of(Whole->Part.Carried.value_or(Id));
        Lemmas[At] = {Whole->Part.Carried ? Kind::Fold : Kind::AnyOrder, Whole->Rules,
                      Plan.symbol(Id)};
        Out.Assumptions.insert(Out.Assumptions.end(), Whole->Assumptions.begin(),
                               Whole->Assumptions.end());
      } else if (Plan.ruleOf(At).Occurrences.size() > 1) {
        Lemmas[At] = {Compared.at(At) == Matches::AtMostOne ? Kind::OneMatch : Kind::SameOutcome,
                      {Plan.Occurrences[At].Rule},
                      Plan.symbol(Id)};
      }
      for (const SymbolId Callee : Callees.members())
        if (Seen.insert(Callee))
          Open.push_back(Callee);
    });
  }
  for (auto &[At, Lemma] : Lemmas)
    if (Out.Lemmas.empty() || Out.Lemmas.back() != Lemma)
      Out.Lemmas.push_back(std::move(Lemma));
}

} // namespace chrconf::determinism
