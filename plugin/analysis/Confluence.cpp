#include "analysis/Confluence.h"

#include "analysis/Group.h"

#include <span>

namespace chrconf {

namespace {

/// Parts that share no constraint have no peaks between them, so their ranks and measures combine.
Proof uniteDisjoint(std::vector<Proof> Parts) {
  Proof Whole{.By = Parts.front().By};
  for (const Proof &Part : Parts) {
    Whole.Rules.insert(Whole.Rules.end(), Part.Rules.begin(), Part.Rules.end());
    Whole.By = Part.By == Whole.By ? Whole.By : Criterion::Decreasing;
  }
  std::sort(Whole.Rules.begin(), Whole.Rules.end());
  Whole.Argument = Proof::ByGroups{std::move(Parts)};
  return Whole;
}

Proof uniteAll(std::span<Proof> Parts) {
  if (Parts.size() == 1)
    return std::move(Parts.front());
  Proof P = uniteAll(Parts.first(Parts.size() / 2));
  return unite(std::move(P), uniteAll(Parts.subspan(Parts.size() / 2)));
}

class ProgramCheck {
public:
  ProgramCheck(Context &Ctx, Refuter &Refute, Criterion Allowed, const ModuleResults &ResultOf)
      : Ctx(Ctx), Refute(Refute), Allowed(Allowed), ResultOf(ResultOf) {
    if (ResultOf && (Allowed == Criterion::Auto || Allowed == Criterion::Modular))
      for (const Module &M : Ctx.Source.Modules)
        if (!M.Rules.empty())
          Modules.push_back(&M);
  }

  ConfluenceResult run() {
    std::vector<Rules> Together;
    for (const Module *M : Modules)
      Together.push_back(M->Rules);
    // An order is one hint, to be checked as a whole.
    Together.insert(Together.end(), Ctx.Source.Declared.Orders.begin(),
                    Ctx.Source.Declared.Orders.end());
    const std::vector<Rules> Clusters = connectedGroups(Ctx.Source, allRules(Ctx.Source), Together);
    if (Allowed == Criterion::Modular && Modules.empty())
      Found.Obstacles.push_back({Obstacle::NotModular{}});
    forEachSet(Clusters, [this](const Rules &Cluster) { checkCluster(Cluster); });
    if (!Complete || !Found.Obstacles.empty()) {
      for (const Proof &Part : Parts)
        forEachDiagram(Part, [this](const Diagram &D) {
          if (Ctx.Config.Diagrams)
            Found.Diagrams.push_back(D);
        });
      Found.AssumedConfluent.clear();
    } else if (Parts.empty()) {
      Found.Proved =
          Proof{Allowed == Criterion::Auto ? Criterion::Strong : Allowed, {}, Proof::ByDiagrams{}};
    } else {
      Found.Proved =
          UsesModules || Parts.size() == 1 ? uniteAll(Parts) : uniteDisjoint(std::move(Parts));
    }
    return std::move(Found);
  }

private:
  template <typename Fn>
  void forEachSet(const std::vector<Rules> &Sets, Fn Check) {
    for (size_t I = 0; I < Sets.size(); ++I) {
      if (const auto Stopped =
              Ctx.attempt(Ctx.Plan.group(Sets.size() - I), [&] { Check(Sets[I]); }))
        take({.Obstacles = {{*Stopped}}});
    }
  }

  void take(ConfluenceResult Part) {
    Complete &= Part.Proved.has_value();
    if (Part.Proved)
      Parts.push_back(std::move(*Part.Proved));
    Found.absorb(std::move(Part));
  }

  /// Whether the program has nothing to add to what is known of \p Inner by itself.
  bool addsNothingTo(const Module &Inner, const Rules &Cluster) const {
    return Inner.Rules.size() == Cluster.size() && Ctx.Source.Declared.Invariants.empty() &&
           Ctx.Source.Declared.AssumedTerminating.size() ==
               Inner.Source->Declared.AssumedTerminating.size() &&
           !ResultOf(Inner.Source).Proved;
  }

  void checkCluster(const Rules &Cluster) {
    std::vector<const Module *> Inside = Modules;
    std::erase_if(Inside, [&Cluster](const Module *M) {
      return !std::binary_search(Cluster.begin(), Cluster.end(), M->Rules.front());
    });
    Criterion ByPeaks =
        Allowed == Criterion::Modular && !Modules.empty() ? Criterion::Auto : Allowed;
    const auto Hinted = [this](const Module *M) { return hasHintsOn(Ctx.Source, *M); };
    if (!Inside.empty() &&
        (Allowed == Criterion::Modular || std::none_of(Inside.begin(), Inside.end(), Hinted))) {
      if (Allowed == Criterion::Auto && addsNothingTo(*Inside.front(), Cluster))
        return take(relocate(ResultOf(Inside.front()->Source), Inside.front()->Rules));
      ConfluenceResult ByModules;
      Ctx.attempt(Ctx.Plan.modularity(),
                  [&] { ByModules = checkModules(Ctx, Cluster, Inside, ResultOf); });
      UsesModules |= ByModules.Proved.has_value();
      if (ByModules.Proved)
        return take(std::move(ByModules));
      if (Allowed == Criterion::Modular) {
        take(std::move(ByModules));
        ByPeaks = Allowed;
      }
    }
    forEachSet(Inside.empty() ? std::vector<Rules>{Cluster} : connectedGroups(Ctx.Source, Cluster),
               [&](const Rules &Group) { take(checkGroup(Ctx, Group, ByPeaks, &Refute)); });
  }

  Context &Ctx;
  Refuter &Refute;
  Criterion Allowed;
  const ModuleResults &ResultOf;
  std::vector<const Module *> Modules;
  std::vector<Proof> Parts;
  bool Complete = true;
  bool UsesModules = false;
  ConfluenceResult Found;
};

} // namespace

ConfluenceResult checkConfluence(Context &Ctx, Refuter &Refute, Criterion Allowed,
                                 const ModuleResults &ResultOf) {
  const Program &Source = Ctx.Source;
  ConfluenceResult Found;
  // Under `assume_confluent` the search is short, but a counterexample still overrides it.
  Ctx.attempt(Ctx.Plan.confluence(Source.Declared.AssumeConfluent),
              [&] { Found = ProgramCheck(Ctx, Refute, Allowed, ResultOf).run(); });
  if (Found.Proved)
    return Found;
  if (Found.Conflicts.empty() && Source.Declared.AssumeConfluent)
    return {Proof{Criterion::Assumed, allRules(Source), Proof::ByAssumption{}}, {Source.Label}};
  if (Found.Conflicts.empty())
    Found.Obstacles.insert(Found.Obstacles.begin(), Ctx.UnprovedInvariants.begin(),
                           Ctx.UnprovedInvariants.end());
  constexpr size_t MaxObstacles = 200;
  Found.Obstacles.resize(std::min(Found.Obstacles.size(), MaxObstacles));
  if (Found.Conflicts.empty() && Found.Obstacles.empty())
    Found.Obstacles.push_back({Limit::Work});
  return Found;
}

} // namespace chrconf
