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
    if (Part.By != Whole.By && Whole.By != Criterion::BoundedAscent)
      Whole.By = Part.By == Criterion::BoundedAscent ? Part.By : Criterion::Decreasing;
  }
  std::sort(Whole.Rules.begin(), Whole.Rules.end());
  Whole.Argument = Proof::ByGroups{std::move(Parts)};
  return Whole;
}

/// Unites \p Parts by the modularity theorem, as a balanced tree.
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
    std::vector<RuleIds> Together;
    for (const Module *M : Modules)
      Together.push_back(M->Rules);
    // The rules of an `order` hint stay together, because the hint is checked as a whole.
    Together.insert(Together.end(), Ctx.Source.Declared.Orders.begin(),
                    Ctx.Source.Declared.Orders.end());
    // A cluster is a set of connected groups that a module or an order hint ties together.
    const std::vector<RuleIds> Clusters =
        connectedGroups(Ctx.Source, allRules(Ctx.Source), Together);
    if (Allowed == Criterion::Modular && Modules.empty())
      Found.Obstacles.push_back({Obstacle::NotModular{}});
    forEachSet(Clusters, [this](const RuleIds &Cluster) { checkCluster(Cluster); });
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
  /// Calls \p Check on each of \p Sets, with its own share of the budget.
  template <typename Fn>
  void forEachSet(const std::vector<RuleIds> &Sets, Fn Check) {
    for (size_t I = 0; I < Sets.size(); ++I) {
      if (const auto Stopped =
              Ctx.attempt(Ctx.WorkShares.group(Sets.size() - I), [&] { Check(Sets[I]); }))
        addResult({.Obstacles = {{*Stopped}}});
    }
  }

  void addResult(ConfluenceResult Part) {
    Complete &= Part.Proved.has_value();
    if (Part.Proved)
      Parts.push_back(std::move(*Part.Proved));
    Found.merge(std::move(Part));
  }

  /// Whether \p Cluster is just the unproved module \p Inner, and the program declares nothing that
  /// could help. The module's own result then stands.
  bool addsNothingTo(const Module &Inner, const RuleIds &Cluster) const {
    return Inner.Rules.size() == Cluster.size() && Ctx.Source.Declared.Invariants.empty() &&
           Ctx.Source.Declared.AssumedTerminating.size() ==
               Inner.Source->Declared.AssumedTerminating.size() &&
           !ResultOf(Inner.Source).Proved;
  }

  /// Tries the modularity theorem first, and then the critical peaks of each connected group.
  void checkCluster(const RuleIds &Cluster) {
    std::vector<const Module *> Inside = Modules;
    std::erase_if(Inside, [&Cluster](const Module *M) {
      return !std::binary_search(Cluster.begin(), Cluster.end(), M->Rules.front());
    });
    Criterion PeakCriterion =
        Allowed == Criterion::Modular && !Modules.empty() ? Criterion::Auto : Allowed;
    const auto Hinted = [this](const Module *M) { return hasHintsOn(Ctx.Source, *M); };
    if (!Inside.empty() &&
        (Allowed == Criterion::Modular || std::none_of(Inside.begin(), Inside.end(), Hinted))) {
      if (Allowed == Criterion::Auto && addsNothingTo(*Inside.front(), Cluster))
        return addResult(relocate(ResultOf(Inside.front()->Source), Inside.front()->Rules));
      ConfluenceResult ByModules;
      Ctx.attempt(Ctx.WorkShares.modularity(),
                  [&] { ByModules = checkModules(Ctx, Cluster, Inside, ResultOf); });
      UsesModules |= ByModules.Proved.has_value();
      if (ByModules.Proved)
        return addResult(std::move(ByModules));
      if (Allowed == Criterion::Modular) {
        addResult(std::move(ByModules));
        PeakCriterion = Allowed;
      }
    }
    forEachSet(
        Inside.empty() ? std::vector<RuleIds>{Cluster} : connectedGroups(Ctx.Source, Cluster),
        [&](const RuleIds &Group) { addResult(checkGroup(Ctx, Group, PeakCriterion, &Refute)); });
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
  Ctx.attempt(Ctx.WorkShares.confluence(Source.Declared.AssumeConfluent),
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
