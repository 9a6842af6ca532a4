// Each conflict names every cause that it could have. The causes are then chosen greedily, as for
// a set cover: the most telling kind first, and within a kind the one that explains the most.

#include "report/words/Causes.h"

#include "report/words/Contract.h"
#include "report/words/Runs.h"
#include "report/words/Views.h"

#include "llvm/ADT/IntEqClasses.h"

#include <algorithm>
#include <queue>
#include <set>

namespace chrconf::report {

namespace {

using CauseKind = ConflictCause::Kind;

/// How readily a kind of cause is chosen.
struct Preference {
  int Rank;      ///< A higher rank is chosen first, however few conflicts it explains.
  size_t Weight; ///< Within a rank, how much each conflict counts.
  size_t Least;  ///< Fewer conflicts than this may share it by chance.
};

constexpr Preference ProvedContract{3, 1, 1};

/// How finely causes are told apart.
struct Grain {
  Preference PartialContract;
  Preference SameRemedy; ///< For a default rule, and for a repair.
  Preference SameRule;
  /// For a rule that takes one case of a constraint. It has two neighbours, and each border may be
  /// a slip of its own.
  Preference SameCase;
  Preference SameConstraint;
};

constexpr Grain Fine{{2, 1, 2}, {1, 6, 2}, {1, 4, 2}, {1, 4, 3}, {1, 3, 3}};
/// With many causes a program is not nearly confluent, and its reader is better served by the few
/// places where its rules compete. So no kind of cause is preferred.
constexpr Grain Coarse{{1, 1, 2}, {1, 1, 2}, {1, 1, 2}, {1, 1, 2}, {1, 1, 2}};
constexpr size_t MaxFineCauses = 8;

/// Whether \p Pattern matches \p T, given the \p Values that its variables already have.
bool generalizes(const Term &Pattern, const Term &T, std::map<VarId, Term> &Values) {
  if (Pattern.isVariable())
    return Values.try_emplace(Pattern.id(), T).first->second == T;
  if (!Pattern.isCompound() || !T.isCompound() || Symbol(Pattern) != Symbol(T))
    return Pattern == T;
  for (size_t I = 0; I < Pattern.arity(); ++I)
    if (!generalizes(Pattern.arg(I), T.arg(I), Values))
      return false;
  return true;
}

/// Whether \p Later applies wherever \p Earlier does, as far as their heads show it.
bool isDefaultFor(const Rule &Later, const Rule &Earlier) {
  if (Later.isPropagation() || !Later.Guard.isTrue())
    return false;
  Terms Unmatched = Earlier.heads();
  std::map<VarId, Term> Values;
  for (const Term &Head : Later.heads()) {
    const auto Match = std::find_if(Unmatched.begin(), Unmatched.end(), [&](const Term &Other) {
      std::map<VarId, Term> Tried = Values;
      return generalizes(Head, Other, Tried);
    });
    if (Match == Unmatched.end())
      return false;
    generalizes(Head, *Match, Values);
    Unmatched.erase(Match);
  }
  return true;
}

/// The constraints that one of the rules removes and the other needs.
std::set<Symbol> contestedBy(const Rule &A, const Rule &B) {
  std::set<Symbol> Contested;
  for (const auto &[Remover, Other] : {std::pair(&A, &B), {&B, &A}})
    for (const Term &Head : Other->heads())
      for (const Term &Removed : Remover->Removed)
        if (Symbol(Removed) == Symbol(Head))
          Contested.insert(Head);
  return Contested;
}

class CauseChooser {
public:
  CauseChooser(const Narrator &Say, const std::vector<const Conflict *> &Conflicts,
               const Grain &Likes)
      : Say(Say), Conflicts(Conflicts), Likes(Likes), IsExplained(Conflicts.size()) {
    for (size_t I = 0; I < Conflicts.size(); ++I) {
      proposeRestriction(I);
      proposeRepairs(I);
      proposeRules(I);
    }
    proposeConstraints();
  }

  /// The causes, in the order of their first conflicts.
  std::vector<ConflictCause> choose() {
    // A candidate's worth only falls as others are chosen, so it is brought up to date only when
    // it reaches the top of the queue.
    std::priority_queue<Worth> Queue;
    for (size_t I = 0; I < Candidates.size(); ++I)
      Queue.push(worthOf(I));
    while (!Queue.empty()) {
      const Worth Queued = Queue.top();
      Queue.pop();
      Candidate &Best = Candidates[Queued.Index];
      std::erase_if(Best.Explains, [this](size_t I) { return IsExplained[I]; });
      if (Best.Explains.size() < Best.Liking.Least)
        continue;
      if (worthOf(Queued.Index) < Queued)
        Queue.push(worthOf(Queued.Index));
      else
        accept(Best);
    }
    for (size_t I = 0; I < Conflicts.size(); ++I)
      if (!IsExplained[I])
        accept({CauseKind::Pair,
                Say.pair(Conflicts[I]->First, Conflicts[I]->Second) + " compete for the same atoms",
                {},
                {I}});
    std::vector<ConflictCause> InOrder;
    for (auto &[First, Cause] : Chosen)
      InOrder.push_back(std::move(Cause));
    return InOrder;
  }

private:
  struct Candidate {
    CauseKind Form;
    std::string Text;
    Preference Liking;
    std::vector<size_t> Explains; ///< Indices into `Conflicts`, in rising order.
  };

  struct Worth {
    int Rank;
    size_t Score;
    CauseKind Form;
    size_t Index;

    /// Of two with equal scores, the more telling kind wins, and then the earlier candidate.
    bool operator<(const Worth &Other) const {
      return std::tie(Rank, Score, Other.Form, Other.Index) <
             std::tie(Other.Rank, Other.Score, Form, Index);
    }
  };

  Worth worthOf(size_t Index) const {
    const Candidate &C = Candidates[Index];
    return {C.Liking.Rank, C.Liking.Weight * C.Explains.size(), C.Form, Index};
  }

  void accept(const Candidate &Winner) {
    ConflictCause &Cause = Chosen[Winner.Explains.front()] = {Winner.Form, Winner.Text};
    for (const size_t I : Winner.Explains) {
      IsExplained[I] = true;
      Cause.Pairs.emplace_back(Conflicts[I]->First, Conflicts[I]->Second);
    }
  }

  /// \p Key tells the cause from others of its kind.
  void propose(size_t Index, CauseKind Form, const std::string &Key, Preference Liking,
               std::string Text) {
    const auto [Known, IsNew] = ByKey.try_emplace({Form, Key}, Candidates.size());
    if (IsNew)
      Candidates.push_back({Form, std::move(Text), Liking});
    std::vector<size_t> &Explains = Candidates[Known->second].Explains;
    if (Explains.empty() || Explains.back() != Index)
      Explains.push_back(Index);
  }

  void proposeRestriction(size_t Index) {
    const Contract &Inferred = Say.Analysis.Inferred;
    if (const auto *Found = Inferred.causeOf(Conflicts[Index]->First, Conflicts[Index]->Second))
      propose(Index, CauseKind::Contract, std::to_string(Found->Members.front()),
              Inferred.ProvesProgram ? ProvedContract : Likes.PartialContract,
              "there may be " + breachPhrase(Inferred.Members[Found->Members.front()]));
  }

  void proposeRepairs(size_t Index) {
    const Printer Uncut{Say.Source.Language};
    for (const Conflict::Repair &R : Conflicts[Index]->Repairs) {
      switch (R.Form) {
      case Conflict::Repair::Kind::AddGuard:
        propose(Index, CauseKind::Repair, std::to_string(R.Target) + " " + Uncut.guard(R.Guard),
                Likes.SameRemedy,
                "the guard of " + Say.rules({R.Target}) + " lets too much through");
        break;
      case Conflict::Repair::Kind::AddInvariant:
        propose(Index, CauseKind::Repair, Uncut.invariant(R.NewInvariant), Likes.SameRemedy,
                "nothing rules out " + named(Say.Code.goals(R.NewInvariant.Atoms)) +
                    (R.NewInvariant.Guard.isTrue()
                         ? ""
                         : " where " + named(Say.Code.guard(R.NewInvariant.Guard))));
        break;
      case Conflict::Repair::Kind::AddRule:
        Rule Added = R.NewRule;
        Added.Label = "join";
        propose(Index, CauseKind::Repair, Uncut.rule(Added), Likes.SameRemedy,
                "no rule simplifies " + named(Say.Code.goals(Added.heads())));
        break;
      }
    }
  }

  void proposeRules(size_t Index) {
    const RuleId First = Conflicts[Index]->First;
    const RuleId Second = Conflicts[Index]->Second;
    const std::vector<Rule> &Rules = Say.Source.Rules;
    if (isDefaultFor(Rules[Second], Rules[First]) && !isDefaultFor(Rules[First], Rules[Second]))
      propose(Index, CauseKind::DefaultRule, std::to_string(Second), Likes.SameRemedy,
              Say.rules({Second}) + " is a default that also applies where earlier rules do");
    for (const RuleId Id : {Second, First}) {
      const bool IsCase = Rules[Id].Kept.empty() && Rules[Id].Removed.size() == 1;
      propose(Index, CauseKind::Rule, std::to_string(Id), IsCase ? Likes.SameCase : Likes.SameRule,
              Rules[Id].isPropagation()
                  ? "propagation " + Say.rules({Id}) + " needs atoms that other rules remove"
                  : Say.rules({Id}) + " competes with other rules for its atoms");
    }
  }

  /// Conflicts over one constraint share a cause only if a chain of such conflicts links their
  /// rules. Otherwise they are about different atoms.
  void proposeConstraints() {
    std::map<Symbol, std::vector<size_t>> Contests;
    const std::vector<Rule> &Rules = Say.Source.Rules;
    for (size_t I = 0; I < Conflicts.size(); ++I)
      for (const Symbol &S : contestedBy(Rules[Conflicts[I]->First], Rules[Conflicts[I]->Second]))
        Contests[S].push_back(I);
    for (const auto &[S, Indices] : Contests) {
      llvm::IntEqClasses Linked(static_cast<unsigned>(Rules.size()));
      for (const size_t I : Indices)
        Linked.join(Conflicts[I]->First, Conflicts[I]->Second);
      const std::string Text = "several rules compete for " + named(symbolText(Say, S)) + " atoms";
      for (const size_t I : Indices)
        propose(I, CauseKind::Constraint,
                std::to_string(Linked.findLeader(Conflicts[I]->First)) + " " + Text,
                Likes.SameConstraint, Text);
    }
  }

  const Narrator &Say;
  const std::vector<const Conflict *> &Conflicts;
  const Grain &Likes;
  std::vector<bool> IsExplained;
  std::vector<Candidate> Candidates;
  std::map<std::pair<CauseKind, std::string>, size_t> ByKey;
  std::map<size_t, ConflictCause> Chosen; ///< By the index of the first conflict.
};

} // namespace

ConflictCauses::ConflictCauses(const Narrator &Say) {
  const std::vector<Conflict> Lists[] = {ordered(Say.Analysis.Conflicts),
                                         ordered(Say.Analysis.HistoryConflicts)};
  for (const bool Intended : {false, true}) {
    for (const std::vector<Conflict> &List : Lists) {
      std::vector<const Conflict *> Open;
      for (const Conflict &C : List)
        if (Say.Source.allowsConflict(C.First, C.Second) == Intended &&
            !Indices.contains({C.First, C.Second}))
          Open.push_back(&C);
      std::vector<ConflictCause> Chosen = CauseChooser(Say, Open, Fine).choose();
      if (Chosen.size() > MaxFineCauses)
        Chosen = CauseChooser(Say, Open, Coarse).choose();
      for (ConflictCause &Cause : Chosen) {
        for (const RulePair &Rules : Cause.Pairs)
          Indices.emplace(Rules, All.size());
        All.push_back(std::move(Cause));
      }
    }
  }
}

const char *causeName(ConflictCause::Kind Form) {
  switch (Form) {
  case CauseKind::Contract:
    return "contract";
  case CauseKind::DefaultRule:
    return "default-rule";
  case CauseKind::Repair:
    return "repair";
  case CauseKind::Rule:
    return "rule";
  case CauseKind::Constraint:
    return "constraint";
  case CauseKind::Pair:
    break;
  }
  return "pair";
}

} // namespace chrconf::report
