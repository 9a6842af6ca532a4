#include "analysis/proof/Ranking.h"

#include "analysis/proof/Preorder.h"

#include <set>

namespace chrconf {

static size_t placeOf(const RuleIds &Members, RuleId Id) {
  return std::lower_bound(Members.begin(), Members.end(), Id) - Members.begin();
}

bool isDecreasing(const Cases &Joined, const RuleIds &Members, const std::vector<uint32_t> &Ranks) {
  const auto Rank = [&](RuleId Id) { return Ranks[placeOf(Members, Id)]; };
  const auto Below = [&](RuleId A, RuleId B) { return Rank(A) == 0 || Rank(A) < Rank(B); };
  const auto AtMost = [&](RuleId A, RuleId B) { return Rank(A) <= Rank(B); };
  return std::all_of(Joined.begin(), Joined.end(), [&](const Case &C) {
    return C.How != Diagram::Closure::Open &&
           C.Closing.fits(decreasing(C.ThePeak.First->Rule, C.ThePeak.Second->Rule, Below, AtMost));
  });
}

namespace {

using Fact = Preorder::Fact;

class RankingSearch {
public:
  RankingSearch(Context &Ctx, const RuleIds &Members, Cases &Joined, Termination &Terminates,
                size_t Visits)
      : Ctx(Ctx), Members(Members), Terminates(Terminates), Visits(Visits), Bottom(Members.size()),
        Order(Bottom + 1, Ctx.Work) {
    for (size_t I = 0; I < Bottom; ++I)
      Order.add({Bottom, I, false});
    for (Case &C : Joined)
      if (!C.Closing.isTrivial())
        Pending.push_back(&C);
    for (const RuleIds &Chain : Ctx.Source.Declared.Orders)
      for (size_t High = 0; High < Chain.size(); ++High)
        for (size_t Low = High + 1; Low < Chain.size(); ++Low)
          if (isMember(Chain[High]) && isMember(Chain[Low]))
            Hints.emplace_back(Chain[Low], Chain[High]);
  }

  RankingResult run(const RankingRequest &Request) {
    bool Consistent = true;
    for (const RuleId Id : Request.Inductive)
      Consistent &= Order.add(inductive(Id));
    for (const RuleId Id : Request.Coinductive)
      Consistent &= Order.add(inductive(Id).opposite());
    if (Consistent && inductivePartTerminates() && solve(0, 0))
      return {ranks()};
    return {std::nullopt, FailedCase};
  }

private:
  using OrderQuery = bool (Preorder::*)(const Fact &) const;

  bool isMember(RuleId Id) const { return std::binary_search(Members.begin(), Members.end(), Id); }
  Fact inductive(RuleId Id) const { return {placeOf(Members, Id), Bottom, false}; }
  Fact compare(RuleId Low, RuleId High, bool Strict) const {
    return {placeOf(Members, Low), placeOf(Members, High), Strict};
  }
  bool below(OrderQuery Holds, RuleId A, RuleId B) const {
    return (Order.*Holds)(inductive(A)) || (Order.*Holds)(compare(A, B, true));
  }

  /// The shape (★) for \p C. \p Holds chooses between the comparisons that the order already knows
  /// and all those that it still allows.
  JoinShape shape(const Case &C, OrderQuery Holds) const {
    return decreasing(
        C.ThePeak.First->Rule, C.ThePeak.Second->Rule,
        [this, Holds](RuleId A, RuleId B) { return below(Holds, A, B); },
        [this, Holds](RuleId A, RuleId B) { return (Order.*Holds)(compare(A, B, false)); });
  }

  /// Makes sure that the join of \p C has the shape `shape(C, Holds)`, by a search if need be.
  /// Returns false if none is found.
  bool join(Case &C, OrderQuery Holds, size_t MaxVisits) {
    Ctx.Work.spend(8);
    const JoinShape Allowed = shape(C, Holds);
    if (C.Closing.fits(Allowed))
      return true;
    std::optional<Join> Found = C.Search->find(Allowed, MaxVisits);
    if (Found)
      C.Closing = std::move(*Found);
    return Found.has_value();
  }

  /// An undecided fact that would put \p A below \p B.
  Fact factPuttingBelow(RuleId A, RuleId B) const {
    return Order.allows(compare(A, B, true)) ? compare(A, B, true) : inductive(A);
  }

  /// An undecided fact that the join of \p C relies on.
  Fact firstNeededFact(const Case &C) const {
    const Side Where = C.Closing.fits(shape(C, &Preorder::knows), LeftSide) ? RightSide : LeftSide;
    const RuleId Own = (Where == LeftSide ? C.ThePeak.First : C.ThePeak.Second)->Rule;
    const RuleId Other = (Where == LeftSide ? C.ThePeak.Second : C.ThePeak.First)->Rule;
    bool InFirstPhase = true;
    for (const Join::Move &Step : C.Closing.Sides[Where]) {
      if (below(&Preorder::knows, Step.Rule, Own) ||
          (!InFirstPhase && below(&Preorder::knows, Step.Rule, Other)))
        continue;
      if (below(&Preorder::allows, Step.Rule, Own))
        return factPuttingBelow(Step.Rule, Own);
      if (!InFirstPhase)
        return factPuttingBelow(Step.Rule, Other);
      InFirstPhase = false;
      if (!Order.knows(compare(Step.Rule, Other, false)))
        return compare(Step.Rule, Other, false);
    }
    // Not reached: the join fits what is allowed, but not what is known.
    throw LimitReached{Limit::Work};
  }

  bool inductivePartTerminates() {
    RuleIds Inductive;
    for (size_t I = 0; I < Bottom; ++I)
      if (Order.knows({I, Bottom, false}))
        Inductive.push_back(Members[I]);
    return Terminates.prove(Inductive).has_value();
  }

  /// Continues the search with \p Choice added to the order, and then with its opposite.
  bool branch(const Fact &Choice, size_t Next, size_t Depth) {
    constexpr size_t MaxDepth = 1500;
    if (Depth > MaxDepth)
      throw LimitReached{Limit::Work};
    const size_t Mark = Order.mark();
    if (Order.add(Choice) && inductivePartTerminates() && solve(Next, Depth + 1))
      return true;
    Order.undo(Mark);
    // If the case that failed has no join even without this choice, the opposite choice cannot
    // help.
    if (FailedCase != nullptr && !isSettled(FailedCase, Next) &&
        !join(*FailedCase, &Preorder::allows, Visits))
      return false;
    if (Order.add(Choice.opposite()) && inductivePartTerminates() && solve(Next, Depth + 1))
      return true;
    Order.undo(Mark);
    return false;
  }

  /// Whether \p C comes before the case \p Next. Comparing addresses works because the cases are
  /// stored in the order in which they are taken.
  bool isSettled(const Case *C, size_t Next) const {
    return Next == Pending.size() || C < Pending[Next];
  }

  /// Extends the order until the hints hold and the cases from \p Next on are decreasing. The
  /// earlier cases already are, and stay so as the order grows.
  bool solve(size_t Next, size_t Depth) {
    for (const auto &[Low, High] : Hints)
      if (!below(&Preorder::knows, Low, High))
        return below(&Preorder::allows, Low, High) &&
               branch(factPuttingBelow(Low, High), Next, Depth);
    constexpr size_t QuickVisits = 40;
    for (; Next < Pending.size(); ++Next) {
      Case &C = *Pending[Next];
      if (join(C, &Preorder::knows, std::min(Visits, QuickVisits)))
        continue;
      if (!join(C, &Preorder::allows, Visits)) {
        FailedCase = &C;
        return false;
      }
      if (!C.Closing.fits(shape(C, &Preorder::knows)))
        return branch(firstNeededFact(C), Next, Depth);
    }
    return true;
  }

  /// Completes the order: a rule ranks by how many are known to be below it.
  std::vector<uint32_t> ranks() const {
    std::vector<uint32_t> Ranks(Bottom);
    for (size_t High = 0; High < Bottom; ++High) {
      Ranks[High] = Order.knows({High, Bottom, false}) ? 0 : 1;
      for (size_t Low = 0; Low < Bottom; ++Low)
        Ranks[High] += Order.knows({Low, High, true}) ? 1 : 0;
    }
    std::set<uint32_t> Levels(Ranks.begin(), Ranks.end());
    Levels.insert(0);
    for (uint32_t &Rank : Ranks)
      Rank = std::distance(Levels.begin(), Levels.find(Rank));
    return Ranks;
  }

  Context &Ctx;
  const RuleIds &Members;
  Termination &Terminates;
  size_t Visits;
  size_t Bottom;
  Preorder Order;
  std::vector<Case *> Pending;
  RulePairs Hints; ///< The lower rule, and the higher.
  Case *FailedCase = nullptr;
};

} // namespace

RankingResult findRanking(Context &Ctx, const RuleIds &Members, Cases &Joined,
                          Termination &Terminates, const RankingRequest &Request) {
  return RankingSearch(Ctx, Members, Joined, Terminates, Request.Visits).run(Request);
}

} // namespace chrconf
