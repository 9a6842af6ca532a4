#include "analysis/determinism/Matches.h"

#include "analysis/proof/Peak.h"
#include "theory/Conditions.h"

namespace chrconf::determinism {

bool hasIdentity(SymbolId Id, const Scene &Around, const IndexSet &Except, Knowledge &Known) {
  const Outline &Plan = Known.Plan;
  const std::vector<OccurrenceId> &Own = Plan.OccurrencesOf[Id];
  return Around.Stacked.contains(Id) || std::any_of(Own.begin(), Own.end(), [&](OccurrenceId At) {
           const RuleId User = Plan.Occurrences[At].Rule;
           if (!Known.flow().Fired.contains(User) || Except.contains(User))
             return false;
           const bool IsPending = Around.isPending(Plan.Rules[User]);
           return Plan.Rules[User].Removes.empty() ? IsPending || !Known.settles(User)
                                                   : IsPending && !Known.settles(User);
         });
}

namespace {

/// Goes through the ways in which two different matches of a rule can share the active atom.
class MatchPairs {
public:
  MatchPairs(OccurrenceId At, Knowledge &Known)
      : Known(Known), Plan(Known.Plan), Here(Plan.Occurrences[At]),
        Written(Plan.Source.Rules[Here.Rule]),
        Heads(Written.heads()), Where{At, &*Known.flow().at(At).Firing}, Taken(Heads.size()) {
    // A variable of the heads matters if the body uses it, or a local that the guard gets from it.
    const Terms HeadVariables = variablesOf(Heads);
    Terms Uses = Written.Body;
    for (const Term &Test : conjuncts(Written.Guard))
      if (anySubterm(Test,
                     [&](const Term &T) { return T.isVariable() && !contains(HeadVariables, T); }))
        Uses.push_back(Test);
    Used = variablesOf(Uses);
  }

  Matches run() {
    // An engine may list its candidates once, and so meet a new passive atom or not.
    if (!Here.Removes && Heads.size() > 2 && Known.flow().Skipped.contains(Here.Rule))
      return Matches::MayDiffer;
    Taken[Here.Head] = true;
    pair(0);
    Known.Relied.insert(Here.Rule);
    return Found;
  }

private:
  void pair(uint32_t Head) {
    Plan.Original.Work.spend(Heads.size());
    if (Found == Matches::MayDiffer)
      return;
    if (Head == Heads.size())
      return examine();
    for (uint32_t Other = 0; Other < Heads.size(); ++Other) {
      if (Head == Here.Head ? Other != Head : Taken[Other] || clash(Heads[Head], Heads[Other]))
        continue;
      Taken[Other] = true;
      Paired.emplace_back(Head, Other);
      pair(Head + 1);
      Paired.pop_back();
      Taken[Other] = Head == Here.Head;
    }
    if (Head != Here.Head)
      pair(Head + 1);
  }

  void examine() {
    if (Paired.size() == Heads.size() &&
        std::all_of(Paired.begin(), Paired.end(),
                    [](const auto &P) { return P.first == P.second; }))
      return;
    for (const PreparedClause &First : Plan.patterns(Here.Rule)) {
      for (const PreparedClause &Second : Plan.patterns(Here.Rule)) {
        const std::optional<Peak> Both = makePeak(First, Second, Paired, {}, Plan.Logic);
        if (Both && !Known.rulesOut(withActive(Both->Ancestor, Here.Head), Where))
          Found =
              std::max(Found, haveSameOutcome(*Both) ? Matches::SameOutcome : Matches::MayDiffer);
      }
    }
  }

  bool haveSameOutcome(const Peak &Both) {
    if (!Here.Removes)
      return false;
    const State &S = Both.Ancestor;
    const auto AreEqual = [&](const Term &A, const Term &B) {
      return Plan.Logic.entails(S.Constraints, Plan.Logic.simplifier().equate(A, B));
    };
    for (size_t Head = 0; Head < Heads.size(); ++Head) {
      const uint32_t Left = Both.LeftMatch.Atoms[Head];
      const uint32_t Right = Both.RightMatch.Atoms[Head];
      if (Left == Right)
        continue;
      if (Head < Written.Kept.size()
              ? !agree(Heads[Head], S.Atoms[Left], S.Atoms[Right], AreEqual)
              : !AreEqual(S.Atoms[Left], S.Atoms[Right]) ||
                    hasIdentity(Plan.idOf(Heads[Head]), *Where.Around, {}, Known))
        return false;
    }
    return true;
  }

  /// Whether \p A and \p B, which match \p Pattern, give its variables that matter equal values.
  template <typename Fn>
  bool agree(const Term &Pattern, const Term &A, const Term &B, const Fn &AreEqual) const {
    if (Pattern.isVariable())
      return !contains(Used, Pattern) || AreEqual(A, B);
    for (size_t I = 0; I < Pattern.arity(); ++I)
      if (!agree(Pattern.arg(I), A.arg(I), B.arg(I), AreEqual))
        return false;
    return true;
  }

  Knowledge &Known;
  Outline &Plan;
  const Occurrence &Here;
  const Rule &Written;
  Terms Heads;
  Position Where;
  Terms Used;
  std::vector<bool> Taken;
  Pairing Paired;
  Matches Found = Matches::AtMostOne;
};

} // namespace

Matches compareMatches(OccurrenceId At, Knowledge &Known) {
  const Outline &Plan = Known.Plan;
  if (Plan.ruleOf(At).Occurrences.size() == 1)
    return Matches::AtMostOne;
  Matches Found = Matches::MayDiffer;
  Plan.Original.attempt(Plan.Original.WorkShares.matches(),
                        [&] { Found = MatchPairs(At, Known).run(); });
  return Found;
}

} // namespace chrconf::determinism
