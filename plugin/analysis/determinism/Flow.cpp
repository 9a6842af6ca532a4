#include "analysis/determinism/Flow.h"

#include <utility>

namespace chrconf::determinism {

constexpr OccurrenceId LastOccurrence = UINT32_MAX;

static bool mergeCensus(Census &Into, const Census &Other) {
  bool Grown = false;
  for (size_t I = 0; I < Into.size(); ++I)
    Grown |= Into[I].merge(Other[I]);
  return Grown;
}

static bool mergeScene(std::optional<Scene> &Into, const std::optional<Scene> &Other) {
  if (Into && Other)
    return Into->merge(*Other);
  if (Other)
    Into = Other;
  return Other.has_value();
}

bool Scene::merge(const Scene &Other) {
  bool Grown = mergeCensus(Atoms, Other.Atoms);
  Grown |= Pending.merge(Other.Pending);
  Grown |= Stacked.merge(Other.Stacked);
  Grown |= Queued.merge(Other.Queued);
  Grown |= Other.IsNested && !IsNested;
  IsNested |= Other.IsNested;
  return Grown;
}

bool Scene::isPending(const RuleOutline &R) const {
  return std::any_of(R.Occurrences.begin(), R.Occurrences.end(),
                     [this](OccurrenceId Id) { return Pending.contains(Id); });
}

Flow::Flow(Outline &Plan, Shadowing &Shadows, const IndexSet &Inputs, Census Start)
    : AtRest(std::move(Start)), Plan(Plan), Shadows(Shadows) {
  iterate([&] {
    for (const SymbolId Input : Inputs.members())
      tell(Input);
  });
}

Flow::Flow(Outline &Plan, Shadowing &Shadows, const Segment &Part, const Scene &Start)
    : Plan(Plan), Shadows(Shadows), Part(Part) {
  const SymbolId Root = Plan.Occurrences[Part.First].Of;
  const bool CarriesOther = Part.Carried && *Part.Carried != Root;
  Summary Ignored{.IsWoken = true};
  iterate(
      [&] { activate(Start, Part.First, CarriesOther ? Part.First : Part.Last, Root, Ignored); });
}

IndexSet Flow::calledFrom(IndexSet Roots) const {
  for (std::vector<SymbolId> Open = Roots.members(); !Open.empty();) {
    const SymbolId Caller = Open.back();
    Open.pop_back();
    Plan.Original.Work.spend(1 + Plan.OccurrencesOf[Caller].size());
    for (const OccurrenceId Id : Plan.OccurrencesOf[Caller])
      for (const SymbolId Callee : Visits[Id].Callees.members())
        if (Roots.insert(Callee))
          Open.push_back(Callee);
  }
  return Roots;
}

void Flow::iterate(const std::function<void()> &Roots) {
  Summaries.resize(Plan.OccurrencesOf.size());
  for (OccurrenceId Id = 0; Id < Plan.Occurrences.size(); ++Id)
    if (Plan.ruleOf(Id).IsSensitive)
      Sensitive.insert(Id);
  // A call leaves alone what its callee is not yet known to touch, which gives counts that no run
  // has. So the fixpoint is found once more, when that is known.
  const Census Start = AtRest;
  for (int Pass = 0; Pass < 2; ++Pass) {
    AtRest = Start;
    Fired = Skipped = {};
    InputWakes = false;
    Visits.assign(Plan.Occurrences.size(), {});
    for (Summary &Next : Summaries)
      Next = {.Touched = std::move(Next.Touched)};
    do {
      Plan.Original.Work.spend(Visits.size() + Summaries.size());
      Changed = false;
      for (Summary &Next : Summaries)
        Next.IsCurrent = false;
      Roots();
      for (SymbolId Id = 0; Id < Summaries.size(); ++Id)
        summarize(Id);
    } while (Changed);
  }
}

void Flow::tell(SymbolId Input) {
  IndexSet Ignored;
  const Frame Query{Ignored, Ignored, InputWakes};
  Action Call{Action::Kind::Call, IndexSet::of(Input)};
  // The input may share a variable with an atom for which it has no type.
  const auto Narrows = [](const Parameter &P) { return !P.Ground && P.Ty.isScalar(); };
  const auto HoldsUntyped = [](const Constraint &C) {
    return std::any_of(C.Parameters.begin(), C.Parameters.end(),
                       [](const Parameter &P) { return !P.Ground && !P.Ty.isScalar(); });
  };
  const Program &Source = Plan.Source;
  Call.Binds = Source.dialect().VariablesAreTyped &&
               std::any_of(Plan.parameters(Input).begin(), Plan.parameters(Input).end(), Narrows) &&
               std::any_of(Source.Constraints.begin(), Source.Constraints.end(), HoldsUntyped);
  if (const Point After = perform(Call, {AtRest}, Query))
    Changed |= mergeCensus(AtRest, After->Atoms);
}

/// Brings the summary of \p Id up to date. A deep or recursive call waits for its turn in
/// `iterate`.
void Flow::summarize(SymbolId Id) {
  constexpr size_t MaxDepth = 16;
  Summary &Out = Summaries[Id];
  if (!Out.Entry || Out.IsCurrent || Out.IsRunning || Depth == MaxDepth)
    return;
  ++Depth;
  Out.IsCurrent = Out.IsRunning = true;
  const OccurrenceId Last =
      Part.Carried == Id ? std::ranges::max(Plan.ruleOf(Part.Last).Occurrences) : LastOccurrence;
  activate(Out.Entry, 0, Last, Id, Out);
  Out.IsRunning = false;
  --Depth;
}

void Flow::activate(Point Now, OccurrenceId First, OccurrenceId Last, SymbolId Id, Summary &Out) {
  for (const OccurrenceId Next : Plan.OccurrencesOf[Id])
    if (Now && Next >= First && Next <= Last)
      Now = tryOccurrence(std::move(*Now), Next, Out);
  if (Now && (Last != LastOccurrence || !Shadows.neverStays(Id)))
    leave(Now->Atoms, Out);
}

void Flow::leave(const Census &Atoms, Summary &Out) {
  Changed |= !Out.Exit || mergeCensus(*Out.Exit, Atoms);
  if (!Out.Exit)
    Out.Exit = Atoms;
}

bool Flow::mayMatch(const Census &Atoms, OccurrenceId Id) {
  const auto &Needs = Plan.ruleOf(Id).Needs;
  return std::all_of(Needs.begin(), Needs.end(),
                     [&](const auto &Need) { return Atoms[Need.first].mayReach(Need.second); }) &&
         !Shadows.isShadowed(Id);
}

/// Returns the scene in which the active atom goes on to its next occurrence.
Flow::Point Flow::tryOccurrence(Scene Now, OccurrenceId Id, Summary &Out) {
  Plan.Original.Work.spend(2);
  const Occurrence &Here = Plan.Occurrences[Id];
  const RuleOutline &R = Plan.ruleOf(Id);
  if (!mayMatch(Now.Atoms, Id))
    return Now;
  if (Here.IsPassive) {
    Skipped.insert(Here.Rule);
    return Now;
  }
  Visit &Found = Visits[Id];
  Fired.insert(Here.Rule);
  mergeScene(Found.Arrival, Now);
  for (bool Again = true; Again;) {
    Plan.Original.Work.spend(10 + Now.Atoms.size() + Visits.size() / 32);
    Scene Inner = Now;
    for (const auto &[Needed, Number] : R.Needs)
      Inner.Atoms[Needed].assumeAtLeast(Number);
    mergeScene(Found.Firing, Inner);

    for (const OccurrenceId Head : R.Occurrences)
      if (Plan.Occurrences[Head].Removes)
        Inner.Atoms[Plan.Occurrences[Head].Of].remove();
    Inner.IsNested = true;
    for (const OccurrenceId Later : Plan.OccurrencesOf[Here.Of])
      if (!Here.Removes && Later >= Id)
        Inner.Pending.insert(Later);
    if (!Here.Removes)
      Inner.Stacked.insert(Here.Of);

    IndexSet Touched = R.Removes;
    Point After = run(R.Body, std::move(Inner), {Found.Callees, Touched, Found.Wakes});
    Changed |= Out.Touched.merge(Touched);
    if (After && Touched.contains(Here.Of))
      leave(After->Atoms, Out);
    Again = After && !Here.Removes && After->Atoms[Here.Of].mayReach(1);
    if (Again)
      After->Atoms[Here.Of].assumeAtLeast(1);
    // A propagation with one head fires once for each atom.
    const bool IsOnce = R.Occurrences.size() == 1 && !Here.Removes;
    if (IsOnce && R.IsTotal && !Out.IsWoken) {
      if (!Again)
        return std::nullopt;
      Now.Atoms = std::move(After->Atoms);
      return Now;
    }
    Again = Again && mergeCensus(Now.Atoms, After->Atoms) && !IsOnce;
  }
  return withoutMatch(std::move(Now), Id);
}

/// An atom gets past a rule that removes any atoms of its constraints only if some are missing.
Flow::Point Flow::withoutMatch(Scene Now, OccurrenceId Id) const {
  const Occurrence &Here = Plan.Occurrences[Id];
  const RuleOutline &R = Plan.ruleOf(Id);
  const bool MayMiss = !Here.Removes && Plan.Source.Rules[Here.Rule].PassiveHeads != 0;
  if (!R.IsTotal || R.Removes.empty() || MayMiss)
    return Now;
  auto Lacking = R.Needs;
  std::erase_if(Lacking, [&](const auto &Need) {
    return (Need.first == Here.Of && Need.second == 1) ||
           !Now.Atoms[Need.first].mayBeBelow(Need.second);
  });
  if (Lacking.size() == 1)
    Now.Atoms[Lacking[0].first].assumeBelow(Lacking[0].second);
  return Lacking.empty() ? Point() : Point(std::move(Now));
}

Flow::Point Flow::run(const std::vector<Action> &Body, Point Now, const Frame &Caller) {
  for (const Action &Goal : Body) {
    if (!Now)
      break;
    Scene Inner = *Now;
    if (Goal.Form != Action::Kind::Branch)
      Inner.Queued.merge(Goal.Later);
    const Point After = perform(Goal, std::move(Inner), Caller);
    if (!After)
      return std::nullopt;
    Now->Atoms = After->Atoms;
  }
  return Now;
}

Flow::Point Flow::perform(const Action &Goal, Scene Now, const Frame &Caller) {
  Plan.Original.Work.spend(4 + Now.Atoms.size() / 2);
  const auto Add = [&](SymbolId Id, Scene Before) {
    Before.Atoms[Id].add();
    Caller.Touched.insert(Id);
    return call(Id, std::move(Before), Caller);
  };
  switch (Goal.Form) {
  case Action::Kind::Fail:
    return std::nullopt;
  case Action::Kind::Branch: {
    Point Either = run(Goal.Then, Now, Caller);
    mergeScene(Either, run(Goal.Else, std::move(Now), Caller));
    return Either;
  }
  case Action::Kind::Call:
    if (!Goal.Binds)
      return Add(Goal.Symbols.members().front(), std::move(Now));
    break;
  case Action::Kind::Builtin:
  case Action::Kind::Hidden:
    break;
  }
  // Its calls and its bindings come in any order, and any number of times.
  Now.Queued.merge(Goal.Symbols);
  for (bool Again = true; Again;) {
    Again = Goal.Binds && wake(Now, Caller);
    for (const SymbolId Id : Goal.Symbols.members())
      if (const Point After = Goal.Form == Action::Kind::Hidden ? Add(Id, Now) : Point())
        Again |= mergeCensus(Now.Atoms, After->Atoms);
  }
  return Goal.Form == Action::Kind::Call ? Add(Goal.Symbols.members().front(), std::move(Now))
                                         : Point(std::move(Now));
}

/// Makes an atom of \p Id active, which \p Now counts.
Flow::Point Flow::call(SymbolId Id, Scene Now, const Frame &Caller) {
  Plan.Original.Work.spend(4 + Now.Atoms.size() / 2);
  Summary &Callee = Summaries[Id];
  Caller.Callees.insert(Id);
  if (mergeScene(Callee.Entry, Now)) {
    Changed = true;
    Callee.IsCurrent = false;
  }
  summarize(Id);
  if (!Callee.Exit)
    return std::nullopt;
  Caller.Touched.merge(Callee.Touched);
  for (const SymbolId Other : Callee.Touched.members())
    Now.Atoms[Other] = (*Callee.Exit)[Other];
  return Now;
}

/// Lets each atom that may hold a variable be active once more. It can fire a rule only if the
/// binding has made a new match, or if an atom on the stack has yet to find an old one. Returns
/// whether \p Now has changed.
bool Flow::wake(Scene &Now, const Frame &Caller) {
  bool Grown = false;
  for (SymbolId Id = 0; Id < Summaries.size(); ++Id) {
    const std::vector<OccurrenceId> &Own = Plan.OccurrencesOf[Id];
    Plan.Original.Work.spend(1 + Own.size());
    if (Plan.isGround(Id) || std::none_of(Own.begin(), Own.end(), [&](OccurrenceId Next) {
          return (Sensitive.contains(Next) || Now.isPending(Plan.ruleOf(Next))) &&
                 mayMatch(Now.Atoms, Next);
        }))
      continue;
    Caller.Wakes = true;
    if (!std::exchange(Summaries[Id].IsWoken, true))
      Changed = true;
    Scene Inner = Now;
    Inner.Atoms[Id].assumeAtLeast(1);
    Inner.Pending.merge(Sensitive);
    Inner.IsNested = true;
    if (const Point After = call(Id, std::move(Inner), Caller))
      Grown |= mergeCensus(Now.Atoms, After->Atoms);
  }
  return Grown;
}

} // namespace chrconf::determinism
