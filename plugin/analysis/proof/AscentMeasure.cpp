// Measures that count how far atoms may still rise, when the steps above some level are left out.
#include "analysis/proof/Heights.h"
#include "analysis/proof/Termination.h"

#include <set>
#include <utility>

namespace chrconf {

namespace {

class AscentProblem {
public:
  AscentProblem(Context &Ctx, const RuleIds &Members, const Levelling &Levels)
      : Ctx(Ctx), Members(Members), Levels(Levels) {
    for (const PreparedClause *C : liveClauses(Ctx, Members))
      if (std::optional<Rewrite> Step = rewriteOf(*C, Ctx.Logic); Step && !Step->Fails)
        Steps.emplace_back(C->Rule, std::move(*Step));
  }

  std::optional<Measure> solve() {
    std::set<Symbol> Tried;
    for (const auto &[Id, Step] : Steps) {
      for (const Term &Head : Step.Removed) {
        if (findLevel(Levels, Id) == nullptr || findHeight(Levels, Head) == nullptr ||
            !Tried.insert(Head).second)
          continue;
        measureSourcesOf(Head);
        chooseConstants();
        if (std::optional<Measure> Found = check())
          return Found;
      }
    }
    return std::nullopt;
  }

private:
  /// An atom that the measure counts, and its height.
  struct Counted {
    Symbol Of;
    Altitude Height;
  };

  bool isMeasured(const Term &Atom) const { return Constants.contains(Atom); }

  /// Measures the symbol of \p Start, and each that some rules turn into it.
  void measureSourcesOf(const Term &Start) {
    Constants = {{Start, 0}};
    for (size_t Before = 0; std::exchange(Before, Constants.size()) < Constants.size();) {
      for (const auto &[Id, Step] : Steps) {
        Ctx.Work.spend(4 + Step.Added.size());
        if (std::any_of(Step.Added.begin(), Step.Added.end(),
                        [this](const Term &Atom) { return isMeasured(Atom); }))
          for (const Term &Head : Step.Removed)
            if (findHeight(Levels, Head) != nullptr)
              Constants.try_emplace(Head, 0);
      }
    }
  }

  /// The measured ones of \p Atoms, each raised by its constant. None if a height is not known.
  std::optional<std::vector<Counted>> counted(const Terms &Atoms) const {
    std::vector<Counted> All;
    for (const Term &Atom : Atoms) {
      if (!isMeasured(Atom))
        continue;
      Ctx.Work.spend(8 + Atom.size());
      const std::optional<Altitude> Height = heightOf(*findHeight(Levels, Atom), Atom);
      if (!Height)
        return std::nullopt;
      All.push_back({Atom, Height->raisedBy(Constants.at(Atom))});
    }
    return All;
  }

  /// Makes up for the rules that pass a value on a little lower, as `b(s(X)) <=> a(X)` does. This
  /// is a search for longest paths, so it needs a pass for each symbol at most.
  void chooseConstants() {
    constexpr Int MaxRaise = 1 << 20;
    for (size_t Pass = 1; Pass < Constants.size(); ++Pass) {
      bool Changed = false;
      for (const auto &[Id, Step] : Steps) {
        const auto Old = counted(Step.Removed);
        const auto New = counted(Step.Added);
        if (!Old || !New || Old->size() != 1)
          continue;
        const Int Wanted = New->size() > 1 ? 1 : 0; // Only one of them can replace the old atom.
        for (const Counted &Atom : *New) {
          const std::optional<Int> Rise = Atom.Height.above(Old->front().Height);
          if (Rise && *Rise<Wanted && * Rise> - MaxRaise && Atom.Of != Old->front().Of) {
            Constants[Atom.Of] += static_cast<int64_t>(Wanted - *Rise);
            Changed = true;
          }
        }
      }
      if (!Changed)
        return;
    }
  }

  enum class DistanceChange : uint8_t { MayRise, DoesNotRise, Falls };

  /// In the multiset ordering, each added atom must replace a removed one that is no higher, or be
  /// higher than a removed one that is not replaced. Only a step with a level can show the latter,
  /// since only its atoms are known to be below the ceiling.
  DistanceChange change(RuleId Id, const Rewrite &Step) const {
    const auto Old = counted(Step.Removed);
    const auto New = counted(Step.Added);
    if (!Old || !New)
      return DistanceChange::MayRise;
    const bool HasLevel = findLevel(Levels, Id) != nullptr;
    std::vector<bool> Replaced(Old->size());
    std::vector<bool> Exceeded(Old->size());
    for (const Counted &Atom : *New) {
      const auto Place = [&](std::vector<bool> &Fate, Int Rise) {
        for (size_t I = 0; I < Old->size(); ++I)
          if (!Replaced[I] && (Rise > 0 || !Exceeded[I]) &&
              isAlwaysAtMost((*Old)[I].Height.raisedBy(Rise), Atom.Height, Step, Ctx.Logic)) {
            Fate[I] = true;
            return true;
          }
        return false;
      };
      // An atom that is put back is best taken as its own replacement.
      const auto PutBack = std::find_if(Old->begin(), Old->end(), [&](const Counted &Removed) {
        const size_t I = &Removed - Old->data();
        return !Replaced[I] && !Exceeded[I] && Atom.Height.above(Removed.Height) == Int{0};
      });
      if (PutBack != Old->end())
        Replaced[PutBack - Old->begin()] = true;
      else if (!(HasLevel && Place(Exceeded, 1)) && !Place(Replaced, 0))
        return DistanceChange::MayRise;
    }
    return std::count(Replaced.begin(), Replaced.end(), false) > 0 ? DistanceChange::Falls
                                                                   : DistanceChange::DoesNotRise;
  }

  /// The measure, if no rule raises it and some rule lowers it.
  std::optional<Measure> check() const {
    RuleIds Weak;
    for (const auto &[Id, Step] : Steps) {
      const DistanceChange Effect = change(Id, Step);
      if (Effect == DistanceChange::MayRise)
        return std::nullopt;
      if (Effect == DistanceChange::DoesNotRise)
        Weak.push_back(Id);
    }
    Measure Found{Measure::Kind::Ascent};
    std::set_difference(Members.begin(), Members.end(), Weak.begin(), Weak.end(),
                        std::back_inserter(Found.Strict));
    for (const auto &[Of, Constant] : Constants)
      Found.Weights.push_back(
          {Of.Functor, static_cast<uint32_t>(Of.Arity), Constant, std::vector<int64_t>(Of.Arity)});
    return Found.Strict.empty() ? std::nullopt : std::optional(std::move(Found));
  }

  Context &Ctx;
  const RuleIds &Members;
  const Levelling &Levels;
  std::vector<std::pair<RuleId, Rewrite>> Steps;
  std::map<Symbol, int64_t> Constants; ///< Of the symbols that are measured.
};

} // namespace

std::optional<Measure> findAscentMeasure(Context &Ctx, const RuleIds &Members,
                                         const Levelling &Levels) {
  return AscentProblem(Ctx, Members, Levels).solve();
}

} // namespace chrconf
