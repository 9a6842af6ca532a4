#include "verify/proof/Theorems.h"

#include "ir/Overloaded.h"
#include "verify/proof/Assumptions.h"
#include "verify/proof/Labels.h"
#include "verify/proof/Levels.h"

#include <numeric>

namespace chrconf::verify {

namespace {

using Steps = std::vector<RuleId>;

/// The program and each module below it, with the places of its rules in the program.
using Placements = std::map<const Program *, std::vector<RuleId>>;

void place(const Program &Source, const std::vector<RuleId> &Where, Placements &Out) {
  if (!Out.emplace(&Source, Where).second)
    return;
  for (const Module &Included : Source.Modules) {
    std::vector<RuleId> Inner;
    for (const RuleId Id : Included.Rules)
      Inner.push_back(Where[Id]);
    place(*Included.Source, Inner, Out);
  }
}

/// The rules that the `assume_terminating` of \p Source itself covers. Those that it only inherits
/// from modules do not count: two sets of rules that each terminate may loop together.
RuleSet assumedTerminating(const Program &Source, const std::vector<RuleId> &Where) {
  RuleSet Own(Source.Declared.AssumedTerminating.begin(), Source.Declared.AssumedTerminating.end());
  for (const Module &Included : Source.Modules)
    for (const RuleId Id : Included.Source->Declared.AssumedTerminating)
      Own.erase(Included.Rules[Id]);
  RuleSet Covered;
  for (const RuleId Id : Own.empty() ? Steps() : Source.Declared.AssumedTerminating)
    Covered.insert(Where[Id]);
  return Covered;
}

bool isSubset(const RuleSet &Part, const RuleSet &Whole) {
  return std::includes(Whole.begin(), Whole.end(), Part.begin(), Part.end());
}

/// Whether \p Side of a diagram is decreasing. If α is the rank of its first step and β that of
/// \p Opposite, the later steps must be: any below α, at most one that is at most β, then any below
/// α or β. An inductive step is labelled by the state that it starts from, so it is below both.
bool isDecreasing(const Steps &Side, RuleId Opposite, const std::map<RuleId, uint32_t> &Ranks) {
  const uint32_t Alpha = Ranks.at(Side.front());
  const uint32_t Beta = Ranks.at(Opposite);
  const auto IsBelow = [&Ranks](RuleId Id, uint32_t Rank) {
    return Ranks.at(Id) == 0 || Ranks.at(Id) < Rank;
  };
  auto Next = Side.begin() + 1;
  while (Next != Side.end() && IsBelow(*Next, Alpha))
    ++Next;
  if (Next != Side.end() && Ranks.at(*Next) <= Beta)
    ++Next;
  return std::all_of(Next, Side.end(),
                     [&](RuleId Id) { return IsBelow(Id, std::max(Alpha, Beta)); });
}

class ProofCheck {
public:
  ProofCheck(Session &Run, const std::vector<Assumption> &Listed) : Run(Run), Listed(Listed) {
    std::vector<RuleId> All(Run.Source.Rules.size());
    std::iota(All.begin(), All.end(), 0);
    place(Run.Source, All, Programs);
    for (const Assumption &A : Listed)
      if (A.Form == Assumption::Kind::Invariant)
        Assumed.insert(A.Index);
  }

  void whole(const Proof &Whole) {
    require(RuleSet(Whole.Rules.begin(), Whole.Rules.end()).size() == Run.Source.Rules.size(),
            "the proof is not about all the rules");
    if (!std::holds_alternative<Proof::ByAssumption>(Whole.Argument)) {
      // Both theorems rest on monotonicity, even that of a part whose confluence is assumed.
      for (const RuleId Id : Whole.Rules)
        if (some(Run.clauses(Id),
                 [](const ClassifiedClause &C) { return static_cast<bool>(C.Unmodelled); }))
          throw Rejection{Run.rule(Id) + " has a goal that no proof may pass over"};
      checkInvariantsKept(Run, Assumed);
    }
    confluent(Whole);
    checkAssumptions(Run, Examined, Assumed, Listed);
  }

private:
  /// Returns the rules that \p Whole shows to be confluent.
  RuleSet confluent(const Proof &Whole) {
    RuleSet Rules(Whole.Rules.begin(), Whole.Rules.end());
    Run.Work.spend(4 + Rules.size());
    require(Rules.size() == Whole.Rules.size(), "a proof names a rule twice");
    visitCases(
        Whole.Argument, [&](const Proof::ByDiagrams &Direct) { decreasing(Whole, Direct, Rules); },
        [&](const Proof::ByModules &Union) { modular(Union, Rules); },
        [&](const Proof::ByGroups &Union) { groups(Union, Rules); },
        [&](const Proof::ByAssumption &) { assumed(Rules); });
    return Rules;
  }

  void assumed(const RuleSet &Rules) const {
    require(some(Programs,
                 [&](const auto &Entry) {
                   const auto &[Source, Where] = Entry;
                   return Source->Declared.AssumeConfluent &&
                          RuleSet(Where.begin(), Where.end()) == Rules &&
                          contains(Listed, Assumption{Assumption::Kind::Confluent, Source->Label});
                 }),
            "it takes rules for confluent that no listed assumption covers");
  }

  /// The modularity theorem, for parts that have no peak between them.
  void groups(const Proof::ByGroups &Argument, const RuleSet &Rules) {
    RuleSet Union;
    std::map<Functor, const Proof *> Owners;
    for (const Proof &Group : Argument.Groups) {
      for (const RuleId Id : confluent(Group)) {
        Union.insert(Id);
        for (const Term &Head : Run.Source.Rules[Id].heads())
          require(Owners.emplace(functorOf(Head), &Group).first->second == &Group,
                  "two groups of rules share a constraint");
      }
    }
    require(Union == Rules, "the groups do not add up to the rules");
  }

  /// The modularity theorem: any steps of Q after the step of P, and at most one of P after Q's.
  void modular(const Proof::ByModules &Argument, const RuleSet &Rules) {
    require(Argument.Modules.size() == 2, "the modularity theorem needs two parts");
    const RuleSet P = confluent(Argument.Modules[0]);
    const RuleSet Q = confluent(Argument.Modules[1]);
    RuleSet Union = P;
    Union.insert(Q.begin(), Q.end());
    require(Union == Rules, "the two parts do not add up to the rules");
    const auto Commutes = [&](const JoinSide &OfP, const JoinSide &OfQ, const State &) {
      const Steps &Left = OfP.Rules;
      const Steps &Right = OfQ.Rules;
      return P.contains(Left[0]) && isSubset({Left.begin() + 1, Left.end()}, Q) &&
             Q.contains(Right[0]) && isSubset({Right.begin() + 1, Right.end()}, P) &&
             Right.size() <= 2;
    };
    diagrams(Argument.Diagrams, P, Q, Commutes);
  }

  /// The rule-decreasingness theorem. Local confluence is the case of no coinductive rule, and
  /// strong confluence that of a single rank. Under bounded ascent, it is applied to the steps up
  /// to each level.
  void decreasing(const Proof &Whole, const Proof::ByDiagrams &Argument, const RuleSet &Rules) {
    require(Argument.Ranks.size() == Rules.size(), "the rules have no ranks");
    std::map<RuleId, uint32_t> Ranks;
    RuleSet Inductive;
    for (size_t I = 0; I < Rules.size(); ++I) {
      const uint32_t Rank = Ranks[Whole.Rules[I]] = Argument.Ranks[I];
      if (Rank == 0)
        Inductive.insert(Whole.Rules[I]);
      require(Whole.By == Criterion::Decreasing || Whole.By == Criterion::BoundedAscent ||
                  ((Rank == 0) == (Whole.By == Criterion::Local) &&
                   (Whole.By != Criterion::Strong || Rank == Argument.Ranks[0])),
              "the ranks do not suit the criterion");
    }
    StepBound Bound;
    if (Argument.Ascent) {
      require(Whole.By == Criterion::BoundedAscent, "the criterion has no use for levels");
      within("levels", [&] { checkLevelsStable(Run, *Argument.Ascent, Rules); });
      Bound = [&](const MatchedStep &Step, const std::array<MatchedStep, 2> &Peak,
                  const Terms &Known) {
        return staysBelowPeak(Run, *Argument.Ascent, Step, Peak, Known);
      };
    }
    terminating(Argument, Inductive);
    if (Argument.ValueLabelling) {
      require(Whole.By == Criterion::Decreasing &&
                  every(Rules,
                        [&](RuleId Id) {
                          return Ranks[Id] == (Run.Source.Rules[Id].isPropagation() ? 1U : 0U);
                        }),
              "the ranks do not suit labels by value");
      checkLabelsWellFounded(Run, *Argument.ValueLabelling, Rules);
    }
    const auto Fits = [&](const JoinSide &Side, const JoinSide &Opposite, const State &Ancestor) {
      return isSubset({Side.Rules.begin(), Side.Rules.end()}, Rules) &&
             Rules.contains(Opposite.Rules[0]) &&
             (Argument.ValueLabelling
                  ? isDecreasingByValue(Run, *Argument.ValueLabelling, Side, Opposite, Ancestor)
                  : isDecreasing(Side.Rules, Opposite.Rules[0], Ranks));
    };
    diagrams(
        Argument.Diagrams, Rules, Rules,
        [&](const JoinSide &Left, const JoinSide &Right, const State &Top) {
          return Fits(Left, Right, Top) && Fits(Right, Left, Top);
        },
        Bound);
  }

  void terminating(const Proof::ByDiagrams &Argument, const RuleSet &Inductive) const {
    const RuleSet Left = checkMeasures(Run, Argument.Termination, Argument.Ascent, Inductive);
    if (Left.empty())
      return;
    const auto Covers = [&Left](const auto &Entry) {
      return isSubset(Left, assumedTerminating(*Entry.first, Entry.second));
    };
    require(Argument.TerminationAssumed && some(Programs, Covers),
            "no measure shows that " + Run.rule(*Left.begin()) + " terminates");
    require(
        some(Listed, [](const Assumption &A) { return A.Form == Assumption::Kind::Terminating; }),
        "the assumption of termination is not listed");
  }

  void diagrams(const std::vector<Diagram> &All, const RuleSet &Lefts, const RuleSet &Rights,
                const JoinShape &Allowed, const StepBound &Bound = {}) {
    checkDiagrams(Run, All, Lefts, Rights, Allowed, Assumed, Bound);
    Examined.insert(Lefts.begin(), Lefts.end());
    Examined.insert(Rights.begin(), Rights.end());
  }

  Session &Run;
  const std::vector<Assumption> &Listed;
  Placements Programs;
  InvariantIndexes Assumed;
  RuleSet Examined; ///< The rules whose meaning some theorem depends on.
};

} // namespace

void checkProof(Session &Run, const Proof &Argument, const std::vector<Assumption> &Listed) {
  ProofCheck(Run, Listed).whole(Argument);
}

} // namespace chrconf::verify
