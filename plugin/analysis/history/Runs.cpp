// Runs each instance of a peak to its end under a few schedules, and compares the stores.
#include "analysis/history/History.h"
#include "analysis/proof/Rivals.h"

#include <set>

namespace chrconf {

namespace {

class Run {
public:
  Run(Machine &Runner, const State &Query) : Now(Query), Runner(Runner), Ids(Query.Atoms.size()) {
    std::iota(Ids.begin(), Ids.end(), 0);
    NextId = Ids.size();
  }

  Machine::Outcome fire(const Firing &Step) {
    const Rule &R = Runner.context().rule(Step.Rule);
    Tuple Token = {Step.Rule};
    for (const uint32_t Atom : Step.Atoms)
      Token.push_back(Ids[Atom]);
    Runner.context().Work.spend(8);
    if (Fired.contains(Token))
      return Machine::Outcome::Inapplicable;
    auto [How, Next] = Runner.apply(Step, Now);
    if (How != Machine::Outcome::Fired)
      return How;
    for (size_t Head = R.Kept.size(); Head < Step.Atoms.size(); ++Head)
      std::erase(Ids, Token[Head + 1]);
    while (Ids.size() < Next.Atoms.size())
      Ids.push_back(NextId++);
    if (R.isPropagation())
      Fired.insert(std::move(Token));
    Now = std::move(Next);
    Steps.push_back(Step);
    return How;
  }

  /// Takes propagation first for \p Eager steps, and then last. True if it reached a final store.
  bool finish(size_t Eager, bool Backwards) {
    constexpr size_t MaxGrowth = 16;
    const Context &Ctx = Runner.context();
    const size_t MaxAtoms = Now.Atoms.size() + MaxGrowth;
    while (Steps.size() < Ctx.Config.MaxDepth && Now.Atoms.size() <= MaxAtoms) {
      Rules Order = Runner.index().candidates(Now.Atoms);
      if (Backwards)
        std::reverse(Order.begin(), Order.end());
      std::stable_partition(Order.begin(), Order.end(), [&](RuleId Id) {
        return Ctx.rule(Id).isPropagation() == (Steps.size() <= Eager);
      });
      bool Certain = isExact(Now);
      const State Before = Now;
      if (std::all_of(Order.begin(), Order.end(), [&](RuleId Id) {
            return Runner.forEachTuple(Id, Before, Machine::Copies::Distinct, [&](const Tuple &T) {
              const Machine::Outcome How = fire({Id, T});
              Certain &= How != Machine::Outcome::Unknown;
              return How != Machine::Outcome::Fired;
            });
          }))
        return Certain;
    }
    return false;
  }

  State Now;
  std::vector<Firing> Steps;

private:
  Machine &Runner;
  Tuple Ids; ///< Of the atoms of `Now`.
  uint32_t NextId = 0;
  std::set<Tuple> Fired; ///< A rule, then the ids of its atoms.
};

class HistorySearch {
public:
  HistorySearch(Context &Ctx, Refuter &Refute) : Ctx(Ctx), Refute(Refute) {}

  std::vector<Conflict> run() {
    std::vector<std::pair<RuleId, RuleId>> Pairs;
    Ctx.Work.attempt(Ctx.Work.left(), [&] { Pairs = rivals(Refute.Runner.index(), Ctx).Pairs; });
    const auto Propagator = [this](const std::pair<RuleId, RuleId> &Pair) {
      return Ctx.rule(Pair.first).isPropagation() ? Pair.first : Pair.second;
    };
    const auto Propagates = [&](const auto &P) { return Ctx.rule(Propagator(P)).isPropagation(); };
    std::stable_partition(Pairs.begin(), Pairs.end(), Propagates);
    // One fault shows at many peaks, so each propagation rule is blamed once, and others only if
    // nothing else is.
    std::set<RuleId> Blamed;
    for (size_t I = 0; I < Pairs.size() && Ctx.Work.left() > 0; ++I) {
      if (Propagates(Pairs[I]) ? Blamed.contains(Propagator(Pairs[I])) : !Found.empty())
        continue;
      Ctx.Work.attempt(std::max(Ctx.Work.fairShare(Pairs.size() - I), Ctx.share(1000)), [&] {
        if (!forEachPeak(Ctx.clauses(Pairs[I].first), Ctx.clauses(Pairs[I].second), Mirrors::Drop,
                         Ctx.Logic, [this](Peak &&Top) { return !refute(Top); }))
          Blamed.insert(Propagator(Pairs[I]));
      });
    }
    return std::move(Found);
  }

private:
  bool refute(const Peak &Top) {
    const size_t Before = Found.size();
    // With only equality, the most general instance is the one to try.
    const bool Symbolic = Top.Ancestor.Constraints.empty() && Top.isModelled() &&
                          std::none_of(Top.Ancestor.Globals.begin(), Top.Ancestor.Globals.end(),
                                       std::mem_fn(&Term::isGround));
    Refute.Queries.forEach(Top.Ancestor, Symbolic ? 2 : Effort::quick(Ctx.Config).Instances,
                           [&](const State &Query) { return !refute(Query, Top); });
    return Found.size() > Before;
  }

  std::vector<Run> endings(const State &Query, const Firing &First) {
    std::vector<Run> Ended;
    Run Start(Refute.Runner, Query);
    if (Start.fire(First) != Machine::Outcome::Fired)
      return Ended;
    for (const auto &[Eager, Backwards] : {std::pair(0, false), {3, true}})
      if (Run Rest = Start; Rest.finish(Eager, Backwards))
        Ended.push_back(std::move(Rest));
    return Ended;
  }

  bool refute(const State &Query, const Peak &Top) {
    const std::vector<Run> Lefts = endings(Query, {Top.First->Rule, Top.LeftMatch.Atoms});
    if (Lefts.empty())
      return false;
    for (const Run &Right : endings(Query, {Top.Second->Rule, Top.RightMatch.Atoms})) {
      for (const Run &Left : Lefts) {
        if (mayCoincide(Left.Now, Right.Now, Ctx.Logic))
          continue;
        if (auto Replayed =
                Refute.replay(Query, Left.Steps, Right.Steps, Conflict::Evidence::FinalStates)) {
          Found.push_back(std::move(*Replayed));
          return true;
        }
      }
    }
    return false;
  }

  Context &Ctx;
  Refuter &Refute;
  std::vector<Conflict> Found;
};

} // namespace

std::vector<Conflict> findHistoryConflicts(Context &Ctx, Refuter &Refute) {
  return HistorySearch(Ctx, Refute).run();
}

} // namespace chrconf
