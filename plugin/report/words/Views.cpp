#include "report/words/Views.h"

#include <algorithm>
#include <unordered_map>

namespace chrconf::report {

static void collect(const Proof &P, std::vector<const Diagram *> &Out) {
  for (const Proof &Part : P.Parts)
    collect(Part, Out);
  for (const Diagram &D : P.Diagrams)
    Out.push_back(&D);
}

std::vector<const Diagram *> diagramsOf(const Result &Analysis) {
  std::vector<const Diagram *> Out;
  if (Analysis.Proved)
    collect(*Analysis.Proved, Out);
  else
    for (const Diagram &D : Analysis.Diagrams)
      Out.push_back(&D);
  return Out;
}

std::vector<Conflict> ordered(std::vector<Conflict> Conflicts) {
  std::map<std::pair<RuleId, RuleId>, Conflict *> ByPair;
  for (Conflict &C : Conflicts) {
    if (C.First > C.Second) {
      std::swap(C.First, C.Second);
      std::swap(C.Left, C.Right);
    }
    std::stable_partition(C.Repairs.begin(), C.Repairs.end(),
                          [](const Conflict::Repair &R) { return R.ProvesProgram; });
    ByPair.try_emplace({C.Second, C.First}, &C);
  }
  std::vector<Conflict> Out;
  for (const auto &[Pair, C] : ByPair)
    Out.push_back(std::move(*C));
  return Out;
}

size_t sharedSteps(const Conflict &C) {
  size_t Count = 0;
  for (; Count + 1 < std::min(C.Left.size(), C.Right.size()); ++Count) {
    const Step &A = C.Left[Count];
    const Step &B = C.Right[Count];
    if (A.Rule != B.Rule || A.After.Atoms != B.After.Atoms || A.After.Builtins != B.After.Builtins)
      break;
  }
  // Two applications of one rule can give equal states, and differ only in the history.
  const auto Forks = [&](size_t At) {
    return At < std::min(C.Left.size(), C.Right.size()) && C.Left[At].Rule == C.First &&
           C.Right[At].Rule == C.Second;
  };
  for (size_t At = Count + 1; At-- > 0;)
    if (Forks(At))
      return At;
  return Count;
}

Snapshot endOf(const Derivation &Steps, const Terms &Query) {
  return Steps.empty() ? Snapshot{Query} : Steps.back().After;
}

static Terms goalsOf(const Snapshot &State) {
  if (State.Failed)
    return {Term::boolean(false)};
  Terms Goals = State.Atoms;
  Goals.insert(Goals.end(), State.Builtins.begin(), State.Builtins.end());
  return Goals;
}

std::vector<Piece> compared(const Snapshot &State, const Snapshot &Other) {
  std::unordered_map<Term, ptrdiff_t> Unmatched;
  for (const Term &Goal : goalsOf(Other))
    ++Unmatched[Goal];
  std::vector<Piece> Pieces;
  for (const Term &Goal : goalsOf(State))
    Pieces.push_back({Goal, --Unmatched[Goal] < 0});
  return Pieces;
}

} // namespace chrconf::report
