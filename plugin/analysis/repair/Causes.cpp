#include "analysis/repair/Causes.h"

#include "analysis/Invariants.h"
#include "analysis/repair/Changes.h"

namespace chrconf {

namespace {

Contract::Cause causeFor(const Conflict &C, Selection Members) {
  return {std::min(C.First, C.Second), std::max(C.First, C.Second), std::move(Members)};
}

bool holds(const Selection &Chosen, uint32_t Index) {
  return std::find(Chosen.begin(), Chosen.end(), Index) != Chosen.end();
}

class Explainer {
public:
  Explainer(const std::vector<OpenConflict> &All, Candidates &Pool, Context &Ctx,
            const RuleIndex &Index)
      : Pool(Pool), Ctx(Ctx), Index(Index) {
    for (const OpenConflict &Open : All)
      for (const uint32_t Key : Open.Keys)
        ++Uses[Key];
  }

  /// The candidates that end \p Open, first the one that forbids its query; or none.
  Selection explain(const OpenConflict &Open) {
    const Terms &Query = Open.Found->Query;
    Selection Keys = Open.Keys;
    std::erase_if(Keys, [this](uint32_t Key) { return isBrokenByItsRules(Key); });
    // A key that many conflicts share says more than a milder one for each.
    std::sort(Keys.begin(), Keys.end(), [this](uint32_t A, uint32_t B) {
      return std::tuple(Uses[B], severity(Pool[A]), A) < std::tuple(Uses[A], severity(Pool[B]), B);
    });
    Selection Chosen;
    std::vector<const Peak *> Rest;
    for (const Peak &ThePeak : Open.Peaks) {
      const auto Excluding = std::find_if(Keys.begin(), Keys.end(), [&](uint32_t Key) {
        return violates(ThePeak.Ancestor.Atoms, Pool[Key]);
      });
      if (Excluding == Keys.end())
        Rest.push_back(&ThePeak);
      else if (!holds(Chosen, *Excluding))
        Chosen.push_back(*Excluding);
    }
    const auto Forbids = [&](uint32_t Member) { return violates(Query, Pool[Member]); };
    if (const auto First = std::find_if(Chosen.begin(), Chosen.end(), Forbids);
        First != Chosen.end()) {
      std::rotate(Chosen.begin(), First, First + 1);
      return allClose(Rest, Chosen) ? Chosen : Selection();
    }
    Chosen.insert(Chosen.begin(), 0);
    for (const uint32_t Bound :
         hasSmallNumber(Query) && !Rest.empty() ? Pool.bounds() : Selection())
      if (Chosen.front() = Bound;
          Forbids(Bound) && !isBrokenByItsRules(Bound) && allClose(Rest, Chosen))
        return Chosen;
    return Rest.empty() ? Selection() : byModes(Open, {Chosen.begin() + 1, Chosen.end()});
  }

private:
  static bool hasSmallNumber(const Terms &Query) {
    return anySubterm(Term::compound({}, Query), [](const Term &T) {
      return T.isLiteral() && T.type().is(TypeKind::Integer) && T.intValue() < MaxLeastValue;
    });
  }

  /// Whether a rule that works on the atoms of \p Member's constraint adds one that violates it.
  /// Then the author does not count on it. A rule that only creates such atoms is taken to be used
  /// with care, as one that sets up a counter is.
  bool isBrokenByItsRules(uint32_t Member) {
    if (const auto Known = Broken.find(Member); Known != Broken.end())
      return Known->second;
    const PreparedClauses Patterns = preparedClauses(Pool[Member].Never, Ctx);
    const auto IsImpossible = [&](const State &Before) {
      return isExcluded(Before, Patterns, Ctx.Logic) ||
             isExcluded(Before, Ctx.Forbidden, Ctx.Logic);
    };
    bool Keeps = true;
    for (const RuleId Id : Index.users(Pool[Member].subject()))
      for (const PreparedClause &C : Ctx.clauses(Id))
        for (const PreparedClause &Never : Patterns)
          Keeps =
              Keeps && (C.Unmodelled || forEachBreakingState(C, Never, Ctx.Logic, IsImpossible));
    return Broken[Member] = !Keeps;
  }

  bool allClose(const std::vector<const Peak *> &Peaks, const Selection &Assumed) {
    PreparedClauses Extended = Ctx.Forbidden;
    for (const uint32_t Member : Peaks.empty() ? Selection() : Assumed)
      for (PreparedClause &C : preparedClauses(Pool[Member].Never, Ctx))
        Extended.push_back(std::move(C));
    bool Closed = false;
    std::swap(Ctx.Forbidden, Extended);
    Ctx.attempt(Ctx.WorkShares.join(Ctx.WorkShares.quick()), [&] {
      Closed = std::all_of(Peaks.begin(), Peaks.end(), [this](const Peak *ThePeak) {
        Cases Leaves;
        return closes(*ThePeak, Ctx, Index, Leaves);
      });
    });
    std::swap(Ctx.Forbidden, Extended);
    return Closed;
  }

  /// A mode ends a conflict by making a test such as `\==` one that a proof can use.
  Selection byModes(const OpenConflict &Open, const Selection &Keys) {
    const Conflict &C = *Open.Found;
    if ((Ctx.isModelled(C.First) && Ctx.isModelled(C.Second)) ||
        std::all_of(C.Query.begin(), C.Query.end(), std::mem_fn(&Term::isGround)))
      return {};
    Selection Chosen = Pool.modes();
    std::erase_if(Chosen, [&](uint32_t Mode) {
      return countOf(Pool[Mode].subject(), Ctx.rule(C.First).heads()) == 0 &&
             countOf(Pool[Mode].subject(), Ctx.rule(C.Second).heads()) == 0;
    });
    const auto First = std::find_if(Chosen.begin(), Chosen.end(),
                                    [&](uint32_t Mode) { return violates(C.Query, Pool[Mode]); });
    if (First == Chosen.end())
      return {};
    std::rotate(Chosen.begin(), First, First + 1);
    if (!Grounded) {
      std::optional<Program> Changed = changedBy(Pool.membersOf(Pool.modes()), Ctx);
      if (!Changed)
        return {};
      Grounded = std::make_unique<Variant>(std::move(*Changed), Ctx);
    }
    Context &After = Grounded->Ctx;
    After.Forbidden.clear();
    for (const uint32_t Key : Keys)
      for (PreparedClause &Never : preparedClauses(Pool[Key].Never, After))
        After.Forbidden.push_back(std::move(Never));
    Chosen.insert(Chosen.end(), Keys.begin(), Keys.end());
    Cases Leaves;
    return closes(C.First, C.Second, After, Grounded->index(), Leaves) ? Chosen : Selection();
  }

  Candidates &Pool;
  Context &Ctx;
  const RuleIndex &Index;
  std::map<uint32_t, size_t> Uses;
  std::map<uint32_t, bool> Broken;
  std::unique_ptr<Variant> Grounded; ///< The program with all modes.
};

/// A conflict of the rules of \p Open whose query violates no member but \p Lone.
std::optional<Conflict> witnessOf(uint32_t Lone, const OpenConflict &Open,
                                  const std::vector<Restriction> &Members, Context &Ctx) {
  Program Source = Ctx.Source;
  for (uint32_t I = 0; I < Members.size(); ++I)
    if (I != Lone && Members[I].Form != Restriction::Kind::Mode)
      Source.Declared.Invariants.push_back(Members[I].Never);
  Variant Others(std::move(Source), Ctx);
  const Conflict &Old = *Open.Found;
  for (const Peak &ThePeak :
       openPeaks(Old.First, Old.Second, Open.Peaks.size(), Others.Ctx, Others.index())) {
    std::optional<Conflict> Found =
        Others.Refute.refute(ThePeak, Ctx.WorkShares.quick(), Refuter::Fork::AtPeak);
    if (Found && Found->First == Old.First && Found->Second == Old.Second &&
        violates(Found->Query, Members[Lone]))
      return Found;
  }
  return std::nullopt;
}

} // namespace

void explainConflicts(const std::vector<OpenConflict> &All, Candidates &Pool, Context &Ctx,
                      const RuleIndex &Index, Contract &Out) {
  Explainer Explain(All, Pool, Ctx, Index);
  std::map<uint32_t, uint32_t> Places;
  for (size_t I = 0; I < All.size(); ++I) {
    Selection Chosen;
    if (All[I].IsListed)
      Ctx.attempt(Ctx.WorkShares.cause(All.size() - I), [&] { Chosen = Explain.explain(All[I]); });
    for (uint32_t &Member : Chosen) {
      const auto [Entry, IsNew] = Places.try_emplace(Member, Out.Members.size());
      if (IsNew)
        Out.Members.push_back(Pool[Member]);
      Member = Entry->second;
    }
    if (!Chosen.empty())
      Out.Causes.push_back(causeFor(*All[I].Found, std::move(Chosen)));
  }
}

void assignCauses(const std::vector<OpenConflict> &All, Context &Ctx, Contract &Proved) {
  const std::vector<Restriction> &Members = Proved.Members;
  std::vector<size_t> Examples(Members.size());
  for (const OpenConflict &Open : All) {
    Selection Chosen;
    for (uint32_t I = 0; I < Members.size(); ++I)
      if (violates(Open.Found->Query, Members[I]))
        Chosen.push_back(I);
    for (uint32_t I = 0; I < Members.size(); ++I)
      for (const Peak &ThePeak : Open.Peaks)
        if (!holds(Chosen, I) && violates(ThePeak.Ancestor.Atoms, Members[I]))
          Chosen.push_back(I);
    ++Examples[Chosen.front()];
    Proved.Causes.push_back(causeFor(*Open.Found, std::move(Chosen)));
  }
  for (uint32_t Lone = 0; Lone < Members.size(); ++Lone) {
    for (size_t I = 0; I < All.size() && Examples[Lone] == 0; ++I) {
      Selection &Chosen = Proved.Causes[I].Members;
      if (Examples[Chosen.front()] < 2 || !holds(Chosen, Lone))
        continue;
      std::optional<Conflict> Found;
      Ctx.attempt(Ctx.WorkShares.refutation(Ctx.WorkShares.quick()),
                  [&] { Found = witnessOf(Lone, All[I], Members, Ctx); });
      if (!Found)
        continue;
      *All[I].Found = std::move(*Found);
      --Examples[Chosen.front()];
      ++Examples[Lone];
      std::iter_swap(Chosen.begin(), std::find(Chosen.begin(), Chosen.end(), Lone));
    }
  }
}

} // namespace chrconf
