#include "analysis/Confluence.h"

#include "analysis/Group.h"

#include <span>

namespace chrconf {

namespace {

/// Parts that share no constraint have no peaks between them, so their ranks and measures combine.
Proof sideBySide(std::vector<Proof> Parts) {
  Proof Whole{.By = Parts.front().By};
  for (const Proof &Part : Parts) {
    Whole.Rules.insert(Whole.Rules.end(), Part.Rules.begin(), Part.Rules.end());
    Whole.TerminationAssumed |= Part.TerminationAssumed;
    Whole.By = Part.By == Whole.By ? Whole.By : Criterion::Decreasing;
  }
  std::sort(Whole.Rules.begin(), Whole.Rules.end());
  Whole.Parts = std::move(Parts);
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
  ProgramCheck(Context &Ctx, Refuter &Refute, Criterion Allowed, const ModuleFindings &FindingsOf)
      : Ctx(Ctx), Refute(Refute), Allowed(Allowed), FindingsOf(FindingsOf) {
    if (FindingsOf && (Allowed == Criterion::Auto || Allowed == Criterion::Modular))
      for (const Module &M : Ctx.Source.Modules)
        if (!M.Rules.empty())
          Modules.push_back(&M);
  }

  Findings run() {
    std::vector<Rules> Together;
    for (const Module *M : Modules)
      Together.push_back(M->Rules);
    // An order is one hint, to be checked as a whole.
    Together.insert(Together.end(), Ctx.Source.Orders.begin(), Ctx.Source.Orders.end());
    const std::vector<Rules> Clusters = connectedGroups(Ctx.Source, allRules(Ctx.Source), Together);
    if (Allowed == Criterion::Modular && Modules.empty())
      Found.Obstacles.push_back({.Form = Obstacle::Kind::NotModular});
    forEachOn(Clusters, [this](const Rules &Cluster) { checkCluster(Cluster); });
    if (!Complete || !Found.Obstacles.empty()) {
      for (const Proof &Part : Parts)
        forEachDiagram(Part, [this](const Diagram &D) {
          if (Ctx.Config.Diagrams)
            Found.Diagrams.push_back(D);
        });
      Found.AssumedConfluent.clear();
    } else if (Parts.empty()) {
      Found.Proved = Proof{.By = Allowed == Criterion::Auto ? Criterion::Strong : Allowed};
    } else {
      Found.Proved =
          UsesModules || Parts.size() == 1 ? uniteAll(Parts) : sideBySide(std::move(Parts));
    }
    return std::move(Found);
  }

private:
  template <typename Fn>
  void forEachOn(const std::vector<Rules> &Sets, Fn Check) {
    for (size_t I = 0; I < Sets.size(); ++I) {
      const uint64_t Slice = std::max(Ctx.Work.fairShare(Sets.size() - I), Ctx.share(8));
      if (const auto Stopped = Ctx.Work.attempt(Slice, [&] { Check(Sets[I]); }))
        take({.Obstacles = {limitObstacle(Stopped->Limit)}});
    }
  }

  void take(Findings Part) {
    Complete &= Part.Proved.has_value();
    if (Part.Proved)
      Parts.push_back(std::move(*Part.Proved));
    Found.absorb(std::move(Part));
  }

  /// Whether the program has nothing to add to what is known of \p Inner by itself.
  bool isJust(const Module &Inner, const Rules &Cluster) const {
    return Inner.Rules.size() == Cluster.size() && Ctx.Source.Invariants.empty() &&
           Ctx.Source.AssumedTerminating.size() == Inner.Source->AssumedTerminating.size() &&
           !FindingsOf(Inner.Source).Proved;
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
      if (Allowed == Criterion::Auto && isJust(*Inside.front(), Cluster))
        return take(relocate(FindingsOf(Inside.front()->Source), Inside.front()->Rules));
      Findings ByModules;
      Ctx.Work.attempt(Ctx.Work.left() / 3,
                       [&] { ByModules = checkModules(Ctx, Cluster, Inside, FindingsOf); });
      UsesModules |= ByModules.Proved.has_value();
      if (ByModules.Proved)
        return take(std::move(ByModules));
      if (Allowed == Criterion::Modular) {
        take(std::move(ByModules));
        ByPeaks = Allowed;
      }
    }
    forEachOn(Inside.empty() ? std::vector<Rules>{Cluster} : connectedGroups(Ctx.Source, Cluster),
              [&](const Rules &Group) { take(checkGroup(Ctx, Group, ByPeaks, &Refute)); });
  }

  Context &Ctx;
  Refuter &Refute;
  Criterion Allowed;
  const ModuleFindings &FindingsOf;
  std::vector<const Module *> Modules;
  std::vector<Proof> Parts;
  bool Complete = true;
  bool UsesModules = false;
  Findings Found;
};

} // namespace

Findings checkConfluence(Context &Ctx, Refuter &Refute, Criterion Allowed,
                         const ModuleFindings &FindingsOf) {
  const Program &Source = Ctx.Source;
  Findings Found;
  // Trust spares the long search for a proof, but not the look for a counterexample.
  Ctx.Work.attempt(Source.AssumeConfluent ? Ctx.share(16) : Ctx.Work.left(),
                   [&] { Found = ProgramCheck(Ctx, Refute, Allowed, FindingsOf).run(); });
  if (Found.Proved)
    return Found;
  if (Found.Conflicts.empty() && Source.AssumeConfluent)
    return {Proof{.By = Criterion::Assumed, .Rules = allRules(Source)}, {Source.Label}};
  if (Found.Conflicts.empty())
    Found.Obstacles.insert(Found.Obstacles.begin(), Ctx.UnprovedInvariants.begin(),
                           Ctx.UnprovedInvariants.end());
  constexpr size_t MaxObstacles = 200;
  Found.Obstacles.resize(std::min(Found.Obstacles.size(), MaxObstacles));
  if (Found.Conflicts.empty() && Found.Obstacles.empty())
    Found.Obstacles.push_back(limitObstacle("work"));
  return Found;
}

} // namespace chrconf
