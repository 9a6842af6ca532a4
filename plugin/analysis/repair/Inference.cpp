#include "analysis/repair/Inference.h"

#include "analysis/Group.h"
#include "analysis/Invariants.h"
#include "analysis/repair/Causes.h"
#include "analysis/repair/Changes.h"

#include <list>
#include <set>

namespace chrconf {

namespace {

constexpr size_t MaxOpenPeaks = 48;

Selection joined(Selection A, const Selection &B) {
  A.insert(A.end(), B.begin(), B.end());
  return A;
}

Selection without(Selection Chosen, uint32_t Dropped) {
  std::erase(Chosen, Dropped);
  return Chosen;
}

bool isWhollyModelled(const Context &Ctx) { return Ctx.unmodelled(allRules(Ctx.Source)).empty(); }

/// Tries subsets of some invariants on one copy of the program, without a whole proof for each.
class SubsetTrial {
public:
  /// \p Changed declares the invariants \p Offered last.
  SubsetTrial(Program Changed, const Selection &Offered, RulePairs Troubled, Context &Original)
      : Copy(std::move(Changed), Original),
        OwnCount(Copy.Source.Declared.Invariants.size() - Offered.size()),
        Unlisted(std::move(Troubled)) {
    for (size_t I = 0; I < Offered.size(); ++I)
      AsRead[Offered[I]] = Copy.Source.Declared.Invariants[OwnCount + I];
  }

  bool isModelled() const { return isWhollyModelled(Copy.Ctx); }

  /// Assumes those of \p Chosen that the rules keep, and returns them.
  Selection assume(const Selection &Chosen) {
    std::vector<Invariant> &Declared = Copy.Source.Declared.Invariants;
    Declared.resize(OwnCount);
    for (const uint32_t Member : Chosen)
      Declared.push_back(AsRead.at(Member));
    Copy.Ctx.UnprovedInvariants.clear();
    checkInvariants(Copy.Ctx, Copy.Refute, Witnesses::None);
    Selection Kept = Chosen;
    for (const Obstacle &O : Copy.Ctx.UnprovedInvariants)
      if (const uint32_t At = std::get<Obstacle::UnprovedInvariant>(O.Why).Index; At >= OwnCount)
        std::erase(Kept, Chosen[At - OwnCount]);
    return Kept;
  }

  /// Whether the peaks of the troubled pairs close under \p Assumed, which `assume` has returned.
  bool closesAll(const std::vector<Restriction> &Assumed) {
    // Peaks are listed once, and only as far as they are needed.
    for (auto Next = Peaks.begin(); Next != Peaks.end() || !Unlisted.empty();) {
      if (Next == Peaks.end()) {
        Next = listNextPair();
        continue;
      }
      Copy.Ctx.Work.spend(Assumed.size() * Next->Ancestor.Atoms.size());
      const auto Excludes = [&](const Restriction &R) { return violates(Next->Ancestor.Atoms, R); };
      Cases Leaves;
      if (std::any_of(Assumed.begin(), Assumed.end(), Excludes)) {
        ++Next;
      } else if (!closes(*Next, Copy.Ctx, Copy.index(), Leaves)) {
        Peaks.splice(Peaks.begin(), Peaks, Next); // It is the likeliest to fail again.
        return false;
      } else {
        const bool NeedsNone =
            std::all_of(Leaves.begin(), Leaves.end(), std::mem_fn(&Case::isJoined));
        Next = NeedsNone ? Peaks.erase(Next) : std::next(Next);
      }
    }
    return true;
  }

private:
  /// Returns the first of the peaks that it appends.
  std::list<Peak>::iterator listNextPair() {
    const auto [First, Second] = Unlisted.back();
    Unlisted.pop_back();
    std::list<Peak> Found;
    forEachPeak(Copy.Ctx.clauses(First), Copy.Ctx.clauses(Second), Mirrors::Drop, Copy.Ctx.Logic,
                [&Found](Peak &&ThePeak) {
                  Found.push_back(std::move(ThePeak));
                  return true;
                });
    const auto Start = Found.empty() ? Peaks.end() : Found.begin();
    Peaks.splice(Peaks.end(), Found);
    return Start;
  }

  Variant Copy;
  size_t OwnCount;
  std::map<uint32_t, Invariant> AsRead;
  RulePairs Unlisted;
  std::list<Peak> Peaks; ///< Those that are not known to join without an invariant.
};

class ContractSearch {
public:
  ContractSearch(const std::vector<OpenConflict> &Conflicts, RulePairs Troubled, Candidates &Pool,
                 Context &Ctx)
      : Conflicts(Conflicts), Troubled(std::move(Troubled)), Pool(Pool), Ctx(Ctx) {}

  /// Bounds and modes are only tried where \p Keys alone do not do.
  std::optional<Selection> run(const Selection &Keys) {
    std::optional<Selection> Found;
    if (isWhollyModelled(Ctx)) {
      Found = among(Keys, {});
      if (!Found && !Pool.bounds().empty())
        Found = among(joined(Keys, Pool.bounds()), {});
    }
    if (!Found && !Pool.modes().empty())
      Found = among(joined(Keys, Pool.bounds()), Pool.modes());
    return Found;
  }

private:
  /// Gives the members that do the work of those that it is given, or none if they fall short.
  using Test = std::function<std::optional<Selection>(const Selection &)>;

  bool forbidsEachQuery(const Selection &Chosen) const {
    Ctx.Work.spend(Conflicts.size() * Chosen.size());
    return std::all_of(Conflicts.begin(), Conflicts.end(), [&](const OpenConflict &Open) {
      return std::any_of(Chosen.begin(), Chosen.end(), [&](uint32_t Member) {
        return violates(Open.Found->Query, Pool[Member]);
      });
    });
  }

  std::optional<Selection> among(Selection Offered, const Selection &Grounding) {
    if (!forbidsEachQuery(joined(Offered, Grounding)))
      return std::nullopt;
    std::sort(Offered.begin(), Offered.end(), [this](uint32_t A, uint32_t B) {
      return std::pair(severity(Pool[B]), A) < std::pair(severity(Pool[A]), B);
    });
    std::optional<Program> Changed = changedBy(Pool.membersOf(joined(Offered, Grounding)), Ctx);
    if (!Changed)
      return std::nullopt;
    SubsetTrial Trial(std::move(*Changed), Offered, Troubled, Ctx);
    const Test Closes = [&](const Selection &Chosen) -> std::optional<Selection> {
      if (!forbidsEachQuery(joined(Chosen, Grounding)))
        return std::nullopt;
      const Selection Kept = Trial.assume(Chosen);
      return forbidsEachQuery(joined(Kept, Grounding)) && Trial.closesAll(Pool.membersOf(Kept))
                 ? std::optional(Kept)
                 : std::nullopt;
    };
    const std::optional<Selection> Most = Trial.isModelled() ? Closes(Offered) : std::nullopt;
    if (!Most)
      return std::nullopt;
    Selection Least = minimal(*Most, Closes);
    if (!proves(joined(Least, Grounding))) {
      // A member that closes no peak may still be what makes the rules terminate.
      if (Least == *Most || !proves(joined(*Most, Grounding)))
        return std::nullopt;
      Least = minimal(*Most, [&](const Selection &Chosen) {
        const std::optional<Selection> Kept = Closes(Chosen);
        return Kept && proves(joined(*Kept, Grounding)) ? Kept : std::nullopt;
      });
    }
    const Selection Whole = withFewestModes(Least, Grounding);
    return disablesARule(Whole) ? std::nullopt : std::optional(Whole);
  }

  /// \p Most has the most severe first, and \p Suffices holds of it.
  Selection minimal(const Selection &Most, const Test &Suffices) const {
    const auto Pruned = [&](Selection Chosen) {
      for (const uint32_t Member : Selection(Chosen))
        if (const Selection Fewer = without(Chosen, Member); Fewer != Chosen)
          Chosen = Suffices(Fewer).value_or(Chosen);
      return Chosen;
    };
    Selection Least = Pruned(Most);
    // One member may do the work of several milder ones on its constraint.
    for (size_t Place = Most.size(); Place-- > 0;) {
      const uint32_t Next = Most[Place];
      Selection Merged = Least;
      const auto IsAlike = [&](uint32_t Member) {
        return Pool[Member].subject() == Pool[Next].subject();
      };
      if (std::erase_if(Merged, IsAlike) < 2)
        continue;
      if (const std::optional<Selection> Kept = Suffices(joined(Merged, {Next})))
        Least = Pruned(*Kept);
    }
    return Least;
  }

  Selection withFewestModes(const Selection &Invariants, const Selection &Grounding) {
    Selection Whole = joined(Invariants, Grounding);
    for (const uint32_t Mode : Grounding)
      if (proves(without(Whole, Mode)))
        std::erase(Whole, Mode);
    for (size_t At = Invariants.size(); At < Whole.size(); ++At) {
      for (const uint32_t Argument : Selection(Pool[Whole[At]].Arguments)) {
        const Selection Fewer = without(Pool[Whole[At]].Arguments, Argument);
        if (Fewer.empty())
          continue;
        Selection Tried = Whole;
        Tried[At] = Pool.narrowed(Whole[At], Fewer);
        if (proves(Tried))
          Whole = std::move(Tried);
      }
    }
    return Whole;
  }

  /// The program with \p Chosen pasted in; null unless its rules are proved to keep them.
  std::unique_ptr<Variant> declaring(const Selection &Chosen) {
    const std::vector<Restriction> Members = Pool.membersOf(Chosen);
    std::optional<Program> Changed = changedBy(Members, Ctx);
    if (!Changed)
      return nullptr;
    for (const Restriction &R : Members)
      for (const uint32_t I : R.Arguments)
        if (R.Form == Restriction::Kind::Mode &&
            !Changed->findConstraint(R.Never.Atoms.front())->Parameters[I].Ground)
          return nullptr;
    auto Copy = std::make_unique<Variant>(std::move(*Changed), Ctx);
    checkInvariants(Copy->Ctx, Copy->Refute, Witnesses::None);
    for (const Obstacle &O : Copy->Ctx.UnprovedInvariants)
      if (std::get<Obstacle::UnprovedInvariant>(O.Why).Index >=
          Ctx.Source.Declared.Invariants.size())
        return nullptr;
    return Copy;
  }

  bool proves(const Selection &Chosen) {
    const std::unique_ptr<Variant> Copy = forbidsEachQuery(Chosen) ? declaring(Chosen) : nullptr;
    bool Proved = Copy && isWhollyModelled(Copy->Ctx);
    const Program &Source = Ctx.Source;
    for (const RuleIds &Group : connectedGroups(Source, allRules(Source), Source.Declared.Orders))
      Proved = Proved && checkGroup(Copy->Ctx, Group, Ctx.Config.Allowed, nullptr).Proved;
    Ctx.Work.spend(1); // A spent budget must not pass for a failed proof.
    return Proved;
  }

  /// Members that each spare a rule may still disable it together.
  bool disablesARule(const Selection &Chosen) {
    const std::unique_ptr<Variant> Copy = declaring(Chosen);
    return !Copy || countDisabled(Copy->Ctx) > countDisabled(Ctx);
  }

  const std::vector<OpenConflict> &Conflicts;
  RulePairs Troubled; ///< The pairs of rules with a conflict, and those that were not decided.
  Candidates &Pool;
  Context &Ctx;
};

void listPeaks(OpenConflict &Open, Candidates &Pool, Context &Ctx, const RuleIndex &Index) {
  Open.Peaks = openPeaks(Open.Found->First, Open.Found->Second, MaxOpenPeaks, Ctx, Index);
  std::set<uint32_t> Keys;
  for (const Peak &ThePeak : Open.Peaks)
    for (const uint32_t Key : Pool.keysAgainst(ThePeak.Ancestor.Atoms))
      Keys.insert(Key);
  Open.Keys.assign(Keys.begin(), Keys.end());
  Open.IsListed = Open.Peaks.size() < MaxOpenPeaks;
}

/// Whether some candidate forbids the query of \p C. It is a cheap test that a cause must pass.
bool mayBeExplained(const Conflict &C, Candidates &Pool, const Context &Ctx) {
  const auto AnyForbids = [&](const Selection &Chosen) {
    return std::any_of(Chosen.begin(), Chosen.end(),
                       [&](uint32_t Member) { return violates(C.Query, Pool[Member]); });
  };
  const bool IsGround = std::all_of(C.Query.begin(), C.Query.end(), std::mem_fn(&Term::isGround));
  return !Pool.keysAgainst(C.Query).empty() || AnyForbids(Pool.bounds()) ||
         (!IsGround && !isWhollyModelled(Ctx) && AnyForbids(Pool.modes()));
}

std::optional<Selection> findContract(const std::vector<OpenConflict> &All,
                                      const std::vector<Obstacle> &Obstacles, Candidates &Pool,
                                      Context &Ctx, const RuleIndex &Index) {
  std::set<uint32_t> Keys;
  RulePairs Troubled;
  for (const OpenConflict &Open : All) {
    Keys.insert(Open.Keys.begin(), Open.Keys.end());
    Troubled.emplace_back(Open.Found->First, Open.Found->Second);
  }
  for (const Obstacle &O : Obstacles) {
    if (!O.Peak)
      continue;
    Troubled.emplace_back(O.Peak->First, O.Peak->Second);
    for (const Peak &ThePeak : openPeaks(O.Peak->First, O.Peak->Second, MaxOpenPeaks, Ctx, Index))
      for (const uint32_t Key : Pool.keysAgainst(ThePeak.Ancestor.Atoms))
        Keys.insert(Key);
  }
  return ContractSearch(All, std::move(Troubled), Pool, Ctx).run({Keys.begin(), Keys.end()});
}

} // namespace

void inferContract(Result &Out, const Intent &Author, Context &Ctx) {
  const RuleIndex Index(Ctx.Source, allRules(Ctx.Source), Ctx.Work);
  Candidates Pool(Ctx, Author);
  std::vector<OpenConflict> All;
  Ctx.attempt(Ctx.WorkShares.openPeaks(), [&] {
    for (size_t I = 0; I < Out.Conflicts.size(); ++I) {
      Conflict &C = Out.Conflicts[I];
      if (Ctx.Source.allowsConflict(C.First, C.Second) || !mayBeExplained(C, Pool, Ctx))
        continue;
      OpenConflict &Open = All.emplace_back(OpenConflict{&C});
      Ctx.attempt(Ctx.WorkShares.cause(Out.Conflicts.size() - I),
                  [&] { listPeaks(Open, Pool, Ctx, Index); });
    }
  });

  std::optional<Selection> Found;
  if (All.size() == Out.Conflicts.size())
    Ctx.attempt(Ctx.WorkShares.contractSearch(),
                [&] { Found = findContract(All, Out.Obstacles, Pool, Ctx, Index); });
  if (!Found)
    return explainConflicts(All, Pool, Ctx, Index, Out.Inferred);

  // The members are listed in the order in which their constraints are declared.
  const auto Rank = [&](uint32_t Member) {
    const Restriction &R = Pool[Member];
    return std::tuple(Ctx.Source.findConstraint(R.Never.Atoms.front()), R.Form, R.Arguments);
  };
  std::sort(Found->begin(), Found->end(),
            [&](uint32_t A, uint32_t B) { return Rank(A) < Rank(B); });
  Out.Inferred = {.Members = Pool.membersOf(*Found), .ProvesProgram = true};
  assignCauses(All, Ctx, Out.Inferred);
}

} // namespace chrconf
