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

static Rules placed(Rules Ids, const Rules &Where) {
  for (RuleId &Id : Ids)
    Id = Where[Id];
  return Ids;
}

bool hasHintsOn(const Program &Source, const Module &Inner) {
  const auto IsInner = [&Inner](RuleId Id) {
    return std::find(Inner.Rules.begin(), Inner.Rules.end(), Id) != Inner.Rules.end();
  };
  std::vector<Rules> Inherited;
  size_t InheritedTactics = 0;
  for (const Module &M : Source.Modules) {
    for (const Rules &Chain : M.Source->Declared.Orders)
      Inherited.push_back(placed(Chain, M.Rules));
    for (const Tactic &Hint : M.Source->Declared.Tactics)
      InheritedTactics += IsInner(M.Rules[Hint.First]) && IsInner(M.Rules[Hint.Second]) ? 1 : 0;
  }
  for (const Rules &Chain : Source.Declared.Orders)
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
  ModularCheck(Context &Ctx, const Rules &Members, const ModuleResults &ResultOf)
      : Ctx(Ctx), Index(Ctx.Source, Members, Ctx.Work), ResultOf(ResultOf) {}

  ConfluenceResult run(const std::vector<const Module *> &Modules) {
    // A goal that is not monotonic voids the theorem, even in a module that is assumed confluent.
    Found.Obstacles = Ctx.unmodelled(Index.members());
    bool Proved = false;
    const auto Stopped = Ctx.attempt(Ctx.Plan.rest("modules"), [&] {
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
  Rules uncovered(Rules Ids) const {
    std::sort(Ids.begin(), Ids.end());
    if (Found.Proved)
      std::erase_if(Ids, [&Covered = Found.Proved->Rules](RuleId Id) {
        return std::binary_search(Covered.begin(), Covered.end(), Id);
      });
    return Ids;
  }

  bool addModule(const std::shared_ptr<const Program> &Source, const Rules &Where) {
    const size_t New = uncovered(Where).size();
    if (New == 0)
      return true;
    if (New == Where.size() || Source->Declared.AssumeConfluent)
      return add(relocate(ResultOf(Source), Where), Source->Label);
    // It shares a module with an earlier one, whose peaks with itself need no second look.
    return std::all_of(
               Source->Modules.begin(), Source->Modules.end(),
               [&](const Module &M) { return addModule(M.Source, placed(M.Rules, Where)); }) &&
           addRules(Where, Source->Label);
  }

  bool addRules(const Rules &Ids, const std::string &Owner) {
    const Rules Own = uncovered(Ids);
    if (Own.empty())
      return true;
    ConfluenceResult Alone;
    Ctx.attempt(Ctx.Plan.rulesOutsideModules(),
                [&] { Alone = checkGroup(Ctx, Own, Criterion::Auto, nullptr); });
    return add(std::move(Alone), Owner);
  }

  bool add(ConfluenceResult Part, const std::string &Label) {
    if (!Part.Proved || (excludesAPeak(*Part.Proved) && !Ctx.UnprovedInvariants.empty())) {
      Found.Obstacles.push_back({Obstacle::NotModular{Label}});
      return false;
    }
    Proof Next = std::move(*Part.Proved);
    Found.absorb({.AssumedConfluent = std::move(Part.AssumedConfluent)});
    if (!Found.Proved) {
      Found.Proved = std::move(Next);
      return true;
    }
    std::optional<Obstacle> Stuck;
    for (const Effort Spend : {Ctx.Plan.quick(), Ctx.Plan.moderate()}) {
      for (const auto &[P, Q] : {std::pair(&*Found.Proved, &Next), {&Next, &*Found.Proved}}) {
        if (std::optional<std::vector<Diagram>> Closed =
                commute(P->Rules, Q->Rules, Spend, Stuck)) {
          Found.Proved = unite(std::move(*P), std::move(*Q), std::move(*Closed));
          return true;
        }
      }
    }
    if (Stuck)
      Found.Obstacles.push_back(std::move(*Stuck));
    return false;
  }

  std::optional<std::vector<Diagram>> commute(const Rules &P, const Rules &Q, const Effort &Spend,
                                              std::optional<Obstacle> &Stuck) {
    std::vector<Diagram> Diagrams;
    CaseAnalysis Analysis(Ctx, Index, commuting(P, Q), Spend);
    const auto Close = [&](Peak &&Top) {
      if (Diagrams.size() >= Ctx.Config.MaxPeaks)
        throw LimitReached{Limit::MaxPeaks};
      Cases Leaves;
      if (!Analysis.close(std::move(Top), Leaves)) {
        Stuck = obstacleFor(Leaves.back(), Ctx, Criterion::Modular);
        return false;
      }
      for (const Case &Leaf : Leaves)
        Diagrams.push_back(Leaf.describe(Ctx.Config.Diagrams));
      return true;
    };
    const bool FromP = P.size() <= Q.size();
    const Rules &Others = FromP ? Q : P;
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

ConfluenceResult checkModules(Context &Ctx, const Rules &Members,
                              const std::vector<const Module *> &Modules,
                              const ModuleResults &ResultOf) {
  return ModularCheck(Ctx, Members, ResultOf).run(Modules);
}

} // namespace chrconf
