#include "report/words/Views.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace chrconf::report {

std::vector<const Diagram *> diagramsOf(const Result &Analysis) {
  std::vector<const Diagram *> Out;
  if (Analysis.Proved)
    forEachDiagram(*Analysis.Proved, [&Out](const Diagram &D) { Out.push_back(&D); });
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
    // This does what std::stable_partition does, which libstdc++ 12 builds on a deprecated
    // function.
    auto Front = C.Repairs.begin();
    for (auto It = Front; It != C.Repairs.end(); ++It)
      if (It->ProvesProgram)
        std::rotate(Front++, It, It + 1);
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
  // Two applications of one rule can give equal states, and differ only in the history. So the fork
  // may lie before the first visible difference.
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

std::vector<RuleId> unfiredRules(const Program &Source, const InOrderResult &Found) {
  std::vector<RuleId> Unfired;
  for (RuleId Id = 0; Id < Source.Rules.size(); ++Id)
    if (!std::binary_search(Found.Fired.begin(), Found.Fired.end(), Id))
      Unfired.push_back(Id);
  return Unfired;
}

MarkedGoals goalsOf(const Snapshot &State) {
  if (State.Failed)
    return {{Term::boolean(false)}};
  MarkedGoals Out;
  for (const Terms *Goals : {&State.Atoms, &State.Builtins})
    for (const Term &Goal : *Goals)
      Out.push_back({Goal});
  return Out;
}

/// Marks the goals of \p Side for which \p Other has no equal by \p Key. Returns whether there are
/// any.
static bool markSurplus(MarkedGoals &Side, const MarkedGoals &Other,
                        const std::function<Term(const Term &)> &Key) {
  std::unordered_map<Term, ptrdiff_t> Unmatched;
  for (const MarkedGoal &P : Other)
    ++Unmatched[Key(P.Goal)];
  for (MarkedGoal &P : Side)
    P.Differs = --Unmatched[Key(P.Goal)] < 0;
  return std::any_of(Side.begin(), Side.end(), [](const MarkedGoal &P) { return P.Differs; });
}

std::pair<MarkedGoals, MarkedGoals> compared(const Snapshot &First, const Snapshot &Second,
                                             const Terms &Query) {
  MarkedGoals Left = goalsOf(First);
  MarkedGoals Right = goalsOf(Second);
  const auto Mark = [&](const std::function<Term(const Term &)> &Key) {
    const bool InLeft = markSurplus(Left, Right, Key);
    return markSurplus(Right, Left, Key) || InLeft;
  };
  // Each side names its locals differently, so their names are ignored unless nothing else differs.
  std::unordered_set<Name> Globals;
  for (const Term &V : variablesOf(Query))
    Globals.insert(V.name());
  const auto WithoutLocals = [&](const Term &Goal) {
    return mapVariables(Goal, [&](const Term &V) {
      return Term::compound("$VAR", {Term::string(Globals.contains(V.name()) ? V.name() : Name())});
    });
  };
  if (!Mark(WithoutLocals))
    Mark([](const Term &Goal) { return Goal; });
  return {std::move(Left), std::move(Right)};
}

std::pair<MarkedGoals, MarkedGoals> resultsOf(const Conflict &C) {
  return compared(endOf(C.Left, C.Query), endOf(C.Right, C.Query), C.Query);
}

} // namespace chrconf::report
