#include "analysis/order/Cause.h"

#include "analysis/state/State.h"

#include <array>
#include <numeric>
#include <utility>

namespace chrconf {

namespace {

/// One run's firings, in a form that can be compared with another's.
struct ComparedRun {
  Run Done;
  std::vector<std::vector<uint64_t>> Atoms; ///< For each firing, the digest of each head's atom.
  std::vector<uint64_t> Digests;            ///< Of each firing, whatever the order of its heads.
  std::vector<uint32_t> Own;                ///< The firings that the other run lacks.

  ComparedRun(Run Recorded, VarId QueryVariables) : Done(std::move(Recorded)) {
    const State Query{.FirstLocal = QueryVariables};
    for (const Run::Firing &Step : Done.Firings) {
      uint64_t Sum = Step.Rule;
      std::vector<uint64_t> &OfHeads = Atoms.emplace_back();
      for (const Term &Atom : Step.Atoms)
        Sum += mix(OfHeads.emplace_back(anonymize(Atom, Query).hash()), Step.Rule);
      Digests.push_back(Sum);
    }
  }

  void findOwn(const ComparedRun &Other) {
    std::unordered_map<uint64_t, size_t> Unmatched;
    for (const uint64_t Digest : Other.Digests)
      ++Unmatched[Digest];
    for (uint32_t I = 0; I < Digests.size(); ++I) {
      if (size_t &Left = Unmatched[Digests[I]]; Left == 0)
        Own.push_back(I);
      else
        --Left;
    }
  }

  RuleId rule(uint32_t Firing) const { return Done.Firings[Firing].Rule; }
};

/// A firing of one run that needs an atom which a firing of the other run removes.
struct Contest {
  size_t Side = 0; ///< The run of `Wants`.
  uint32_t Wants = 0;
  uint32_t Removes = 0;
  size_t Head = 0; ///< Of `Wants`.
  bool BothRemove = false;
};

class CauseFinder {
public:
  CauseFinder(std::array<ComparedRun, 2> Both, Context &Ctx) : Sides(std::move(Both)), Ctx(Ctx) {
    Sides[0].findOwn(Sides[1]);
    Sides[1].findOwn(Sides[0]);
  }

  /// Fills in all of \p Out but its runs. Returns false if no rule fires in either.
  bool blame(ExplainedDivergence &Out) {
    std::optional<Contest> Found = firstContest(false);
    if (!Found)
      Found = firstContest(true);
    if (Found)
      blameContest(*Found, Out);
    else
      blameTiming(Out);
    RuleIds &Rules = Out.Witness.Rules;
    std::sort(Rules.begin(), Rules.end());
    Rules.erase(std::unique(Rules.begin(), Rules.end()), Rules.end());
    Out.Cause.Rules = Rules;
    return !Rules.empty();
  }

  std::array<ComparedRun, 2> Sides;

private:
  std::optional<Contest> contestFor(size_t Side, uint32_t Wants,
                                    const std::vector<uint32_t> &Rivals) const {
    const ComparedRun &Here = Sides[Side];
    const ComparedRun &There = Sides[1 - Side];
    std::optional<Contest> Found;
    for (const uint32_t Removes : Rivals) {
      const std::vector<uint64_t> &Taken = There.Atoms[Removes];
      Ctx.Work.spend(Taken.size() * Here.Atoms[Wants].size());
      const auto Removed =
          Taken.begin() + static_cast<ptrdiff_t>(Ctx.rule(There.rule(Removes)).Kept.size());
      for (size_t Head = 0; Head < Here.Atoms[Wants].size(); ++Head) {
        if (std::find(Removed, Taken.end(), Here.Atoms[Wants][Head]) == Taken.end())
          continue;
        const Contest Next{Side, Wants, Removes, Head,
                           Head >= Ctx.rule(Here.rule(Wants)).Kept.size()};
        if (Next.BothRemove)
          return Next;
        Found = Found ? Found : Next;
      }
    }
    return Found;
  }

  /// Later contests usually follow from the first.
  /// \p AnyRival allows a remover that fires in both runs, and in one of them too soon.
  std::optional<Contest> firstContest(bool AnyRival) const {
    std::array<std::vector<uint32_t>, 2> Rivals = {Sides[1].Own, Sides[0].Own};
    for (size_t Side = 0; AnyRival && Side < 2; ++Side) {
      Rivals[Side].resize(Sides[1 - Side].Digests.size());
      std::iota(Rivals[Side].begin(), Rivals[Side].end(), 0);
    }
    for (size_t I = 0; I < std::max(Sides[0].Own.size(), Sides[1].Own.size()); ++I) {
      std::optional<Contest> Best;
      for (const size_t Side : {0, 1})
        if (I < Sides[Side].Own.size())
          if (const auto Next = contestFor(Side, Sides[Side].Own[I], Rivals[Side]);
              Next && (!Best || (Next->BothRemove && !Best->BothRemove)))
            Best = Next;
      if (Best)
        return Best;
    }
    return std::nullopt;
  }

  void blameContest(const Contest &Found, ExplainedDivergence &Out) const {
    using Cause = OrderWitness::Cause;
    const ComparedRun &Here = Sides[Found.Side];
    const ComparedRun &There = Sides[1 - Found.Side];
    const Run::Firing &Wants = Here.Done.Firings[Found.Wants];
    const RuleId Remover = There.rule(Found.Removes);
    OrderWitness &Witness = Out.Witness;
    Witness.InFirst = Found.Side == 0 ? Found.Wants : Found.Removes;
    Witness.InSecond = Found.Side == 0 ? Found.Removes : Found.Wants;
    Witness.Contested = Wants.Atoms[Found.Head];
    Witness.Rules = {Wants.Rule, Remover};
    Witness.Why = Wants.Rule == Remover ? Cause::Partner
                  : Found.BothRemove    ? Cause::Race
                  : Found.Side == 0     ? Cause::CutoffInSecond
                                        : Cause::CutoffInFirst;
    Out.Cause.About = Witness.Contested;
    for (size_t Head = 0; Wants.Rule == Remover && Head < Wants.Atoms.size(); ++Head)
      if (Here.Atoms[Found.Wants][Head] != There.Atoms[Found.Removes][Head])
        Out.Cause.About = Wants.Atoms[Head];
    // A propagation that is cut short in both runs is only the victim.
    const auto Fires = [&Wants](const Run::Firing &Step) { return Step.Rule == Wants.Rule; };
    if (Ctx.rule(Wants.Rule).isPropagation() &&
        Ctx.rule(Wants.Rule).Module == Ctx.rule(Remover).Module &&
        std::any_of(There.Done.Firings.begin(), There.Done.Firings.end(), Fires))
      Witness.Rules = {Remover};
  }

  /// No atom is contested, so a guard or a body must have seen different states.
  void blameTiming(ExplainedDivergence &Out) const {
    std::array<std::optional<uint32_t>, 2> At;
    for (const size_t Side : {0, 1})
      if (!Sides[Side].Own.empty())
        At[Side] = Sides[Side].Own.front();
    if (!At[0] && !At[1]) {
      // The same firings happen in another order, or with their heads exchanged.
      uint32_t I = 0;
      while (I + 1 < Sides[0].Atoms.size() && Sides[0].Atoms[I] == Sides[1].Atoms[I] &&
             Sides[0].rule(I) == Sides[1].rule(I))
        ++I;
      if (I < Sides[0].Atoms.size())
        At = {I, I};
    }
    Out.Witness.Why = OrderWitness::Cause::Timing;
    Out.Witness.InFirst = At[0];
    Out.Witness.InSecond = At[1];
    for (const size_t Side : {0, 1}) {
      if (!At[Side])
        continue;
      Out.Witness.Rules.push_back(Sides[Side].rule(*At[Side]));
      Out.Cause.About = Sides[Side].Done.Firings[*At[Side]].Atoms.back();
    }
  }

  Context &Ctx;
};

/// The result of \p Done with each atom's arguments sorted.
Outcome withSortedArguments(Run Done, const Dialect &Language) {
  for (Run::Answer &Found : Done.Answers) {
    for (Term &Atom : Found.Store) {
      Terms Args = Atom.args();
      // Which of several equal variables stands for them all depends on the run.
      const auto Rank = [&Found](const Term &Arg) {
        return std::find(Found.Values.begin(), Found.Values.end(), Arg);
      };
      std::sort(Args.begin(), Args.end(), [&](const Term &A, const Term &B) {
        return Rank(A) != Rank(B) ? Rank(A) < Rank(B) : A < B;
      });
      Atom = Atom.withArgs(std::move(Args));
    }
  }
  return {Done, Language};
}

} // namespace

std::optional<ExplainedDivergence> explain(const Divergence &Split, Trials &Runs) {
  Context &Ctx = Runs.context();
  const auto Variables = static_cast<VarId>(variablesOf(Split.First.Query).size());
  const auto Replay = [&](const Trial &Next) {
    return ComparedRun(Runs.run(Next, RunRequest::Detail::Atoms), Variables);
  };
  CauseFinder Finder({Replay(Split.First), Replay(Split.Second)}, Ctx);
  const Run &First = Finder.Sides[0].Done;
  const Run &Second = Finder.Sides[1].Done;
  if (First.How != Run::Ending::Finished || Second.How != Run::Ending::Finished)
    return std::nullopt;
  const Outcome::Difference How =
      Outcome(First, Ctx.Source.dialect()).from(Outcome(Second, Ctx.Source.dialect()));
  ExplainedDivergence Out;
  if (How == Outcome::Difference::None || !Finder.blame(Out))
    return std::nullopt;

  Out.IsSymmetry =
      How == Outcome::Difference::Real &&
      withSortedArguments(First, Ctx.Source.dialect())
              .from(withSortedArguments(Second, Ctx.Source.dialect())) == Outcome::Difference::None;
  OrderWitness &Witness = Out.Witness;
  Witness.Form = Split.isByChoice() ? OrderWitness::Kind::Choice : OrderWitness::Kind::QueryOrder;
  Witness.OnlyListOrder = How == Outcome::Difference::ListOrder;
  for (const Run::Choice &Open : Second.Choices)
    if (Open.Taken != 0)
      Witness.ByWaking = Open.Form == Run::Choice::Kind::Wake;
  Witness.First = shownRun(Split.First.Query, First, Ctx.Source);
  Witness.Second = shownRun(Split.Second.Query, Second, Ctx.Source);
  // The contested atom takes its names from the firing that shows it.
  if (Witness.Contested) {
    const bool InSecond = Witness.Why == OrderWitness::Cause::CutoffInFirst;
    const uint32_t Firing = *(InSecond ? Witness.InSecond : Witness.InFirst);
    const ShownRun &Shown = InSecond ? Witness.Second : Witness.First;
    const Term Raw = std::exchange(Witness.Contested, {});
    for (size_t Head = 0;
         Firing < Shown.Firings.size() && Head < Shown.Firings[Firing].Atoms.size(); ++Head)
      if (Shown.Firings[Firing].Atoms[Head] == Raw)
        Witness.Contested = Shown.Firings[Firing].Atoms[Head];
  }
  return Out;
}

} // namespace chrconf
