#include "analysis/Modularity.h"

#include "analysis/Group.h"
#include "analysis/proof/Obstacles.h"

namespace chrconf {

Proof unite(Proof P, Proof Q, std::vector<Diagram> Diagrams) {
  Proof Both{Criterion::Modular};
  std::set_union(P.Rules.begin(), P.Rules.end(), Q.Rules.begin(), Q.Rules.end(),
                 std::back_inserter(Both.Rules));
  Proof::ByModules Union{.Diagrams = std::move(Diagrams)};
  Union.Modules.push_back(std::move(P));
  Union.Modules.push_back(std::move(Q));
  Both.Argument = std::move(Union);
  return Both;
}

/// \p Ids, which are numbered within a module, as the program that includes it at \p Where numbers
/// them.
static RuleIds renumbered(RuleIds Ids, const RuleIds &Where) {
  for (RuleId &Id : Ids)
    Id = Where[Id];
  return Ids;
}

bool hasHintsOn(const Program &Source, const Module &Inner) {
  const auto IsInner = [&Inner](RuleId Id) {
    return std::find(Inner.Rules.begin(), Inner.Rules.end(), Id) != Inner.Rules.end();
  };
  std::vector<RuleIds> Inherited;
  size_t InheritedTactics = 0;
  for (const Module &M : Source.Modules) {
    for (const RuleIds &Chain : M.Source->Declared.Orders)
      Inherited.push_back(renumbered(Chain, M.Rules));
    for (const Tactic &Hint : M.Source->Declared.Tactics)
      InheritedTactics += IsInner(M.Rules[Hint.First]) && IsInner(M.Rules[Hint.Second]) ? 1 : 0;
  }
  for (const RuleIds &Chain : Source.Declared.Orders)
    if (std::any_of(Chain.begin(), Chain.end(), IsInner) &&
        std::find(Inherited.begin(), Inherited.end(), Chain) == Inherited.end())
      return true;
  const size_t Tactics =
      std::count_if(Source.Declared.Tactics.begin(), Source.Declared.Tactics.end(),
                    [&](const Tactic &T) { return IsInner(T.First) && IsInner(T.Second); });
  return Tactics > InheritedTactics;
}

namespace {

class ModularCheck {
public:
  ModularCheck(Context &Ctx, const RuleIds &Members, const ModuleResults &ResultOf)
      : Ctx(Ctx), Index(Ctx.Source, Members, Ctx.Work), ResultOf(ResultOf) {}

  ConfluenceResult run(const std::vector<const Module *> &Modules) {
    // A goal that is not monotonic voids the theorem, even in a module that is assumed confluent.
    Found.Obstacles = Ctx.unmodelled(Index.members());
    bool Proved = false;
    const auto Stopped = Ctx.attempt(Ctx.WorkShares.rest("modules"), [&] {
      Proved = Found.Obstacles.empty() &&
               std::all_of(Modules.begin(), Modules.end(),
                           [this](const Module *M) { return addModule(M->Source, M->Rules); }) &&
               addRules(Index.members(), Ctx.Source.Label);
    });
    if (Stopped)
      Found.Obstacles.push_back({*Stopped});
    if (!Proved)
      return {.Obstacles = std::move(Found.Obstacles)};
    return std::move(Found);
  }

private:
  RuleIds uncovered(RuleIds Ids) const {
    std::sort(Ids.begin(), Ids.end());
    if (Found.Proved)
      std::erase_if(Ids, [&Covered = Found.Proved->Rules](RuleId Id) {
        return std::binary_search(Covered.begin(), Covered.end(), Id);
      });
    return Ids;
  }

  bool addModule(const std::shared_ptr<const Program> &Source, const RuleIds &Where) {
    const size_t New = uncovered(Where).size();
    if (New == 0)
      return true;
    if (New == Where.size() || Source->Declared.AssumeConfluent)
      return add(relocate(ResultOf(Source), Where), Source->Label);
    // This module shares a submodule with one that was added earlier. Adding its parts one by one
    // avoids checking the shared rules' peaks again.
    return std::all_of(
               Source->Modules.begin(), Source->Modules.end(),
               [&](const Module &M) { return addModule(M.Source, renumbered(M.Rules, Where)); }) &&
           addRules(Where, Source->Label);
  }

  /// Proves confluent those of \p Ids that the proof does not cover yet, and adds them to it.
  bool addRules(const RuleIds &Ids, const std::string &Owner) {
    const RuleIds Own = uncovered(Ids);
    if (Own.empty())
      return true;
    ConfluenceResult Alone;
    Ctx.attempt(Ctx.WorkShares.rulesOutsideModules(),
                [&] { Alone = checkGroup(Ctx, Own, Criterion::Auto, nullptr); });
    return add(std::move(Alone), Owner);
  }

  /// Unites the proof of \p Part with the proof so far, trying each of the two as P.
  bool add(ConfluenceResult Part, const std::string &Label) {
    if (!Part.Proved || (excludesAPeak(*Part.Proved) && !Ctx.UnprovedInvariants.empty())) {
      Found.Obstacles.push_back({Obstacle::NotModular{Label}});
      return false;
    }
    Proof Next = std::move(*Part.Proved);
    Found.merge({.AssumedConfluent = std::move(Part.AssumedConfluent)});
    if (!Found.Proved) {
      Found.Proved = std::move(Next);
      return true;
    }
    std::optional<Obstacle> Failure;
    for (const Effort Limits : {Ctx.WorkShares.quick(), Ctx.WorkShares.moderate()}) {
      for (const auto &[P, Q] : {std::pair(&*Found.Proved, &Next), {&Next, &*Found.Proved}}) {
        if (std::optional<std::vector<Diagram>> Closed =
                commute(P->Rules, Q->Rules, Limits, Failure)) {
          Found.Proved = unite(std::move(*P), std::move(*Q), std::move(*Closed));
          return true;
        }
      }
    }
    if (Failure)
      Found.Obstacles.push_back(std::move(*Failure));
    return false;
  }

  /// The diagrams of all peaks between \p P and \p Q, if each closes as the theorem requires.
  /// Otherwise \p Failure says why one does not.
  std::optional<std::vector<Diagram>> commute(const RuleIds &P, const RuleIds &Q,
                                              const Effort &Limits,
                                              std::optional<Obstacle> &Failure) {
    std::vector<Diagram> Diagrams;
    CaseAnalysis Analysis(Ctx, Index, commuting(P, Q), Limits);
    const auto Close = [&](Peak &&ThePeak) {
      if (Diagrams.size() >= Ctx.Config.MaxPeaks)
        throw LimitReached{Limit::MaxPeaks};
      Cases Leaves;
      if (!Analysis.close(std::move(ThePeak), Leaves)) {
        Failure = obstacleFor(Leaves.back(), Ctx, Criterion::Modular);
        return false;
      }
      for (const Case &Leaf : Leaves)
        Diagrams.push_back(Leaf.describe(Ctx.Config.Diagrams));
      return true;
    };
    const bool FromP = P.size() <= Q.size();
    const RuleIds &Others = FromP ? Q : P;
    for (const RuleId Id : FromP ? P : Q) {
      for (const RuleId Other : Index.neighbours(Id)) {
        Ctx.Work.spend(4);
        if (std::binary_search(Others.begin(), Others.end(), Other) &&
            !forEachPeak(Ctx.clauses(FromP ? Id : Other), Ctx.clauses(FromP ? Other : Id),
                         Mirrors::Keep, Ctx.Logic, Close))
          return std::nullopt;
      }
    }
    return Diagrams;
  }

  Context &Ctx;
  const RuleIndex Index;
  const ModuleResults &ResultOf;
  ConfluenceResult Found; ///< Its proof covers the rules added so far.
};

} // namespace

ConfluenceResult checkModules(Context &Ctx, const RuleIds &Members,
                              const std::vector<const Module *> &Modules,
                              const ModuleResults &ResultOf) {
  return ModularCheck(Ctx, Members, ResultOf).run(Modules);
}

} // namespace chrconf
