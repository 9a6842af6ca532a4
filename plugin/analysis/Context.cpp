#include "analysis/Context.h"

namespace chrconf {

/// A placeholder for a rule whose normal form hit the limit \p Reached. Only its heads are known.
static PreparedClause headsOnly(const Rule &Source, RuleId Id, Limit Reached, Theory &Logic) {
  PreparedClause Partial({.Rule = Id, .Variables = variableCount(Source)}, Logic);
  Partial.Heads = Source.heads();
  Partial.KeptCount = Source.Kept.size();
  for (uint32_t Head = 0; Head < Partial.Heads.size(); ++Head)
    Partial.Class.push_back(Head);
  Partial.Unmodelled = Source.Guard;
  Partial.Stopped = Reached;
  return Partial;
}

static Settings withoutDiagrams(Settings Config) {
  Config.Diagrams = false;
  return Config;
}

Context::Context(const Program &Changed, Context &Original)
    : Context(Changed, withoutDiagrams(Original.Config), Original.Logic.solver(), Original.Work,
              Original.Trace) {}

Context::Context(const Program &Source, const Settings &Config, Solver &Arithmetic, Budget &Work,
                 WorkTrace &Trace)
    : Source(Source), Config(Config), Work(Work), WorkShares(Config, Source.Rules.size(), Work),
      Logic(Source, Arithmetic, Work), Trace(Trace), Clauses(Source.Rules.size()) {
  for (RuleId Id = 0; Id < Clauses.size(); ++Id) {
    const auto Stopped = attempt(WorkShares.normalForm(), [&] {
      for (Clause &C : clausesOf(rule(Id), Id, Logic))
        Clauses[Id].emplace_back(std::move(C), Logic);
    });
    if (Stopped)
      Clauses[Id] = {headsOnly(rule(Id), Id, *Stopped, Logic)};
  }
}

bool Context::isModelled(RuleId Id) const {
  return std::none_of(Clauses[Id].begin(), Clauses[Id].end(),
                      [](const PreparedClause &C) { return static_cast<bool>(C.Unmodelled); });
}

std::vector<Obstacle> Context::unmodelled(const RuleIds &Members) const {
  std::vector<Obstacle> Found;
  for (const RuleId Id : Members) {
    for (const PreparedClause &C : Clauses[Id]) {
      if (!C.Unmodelled)
        continue;
      Found.push_back(C.Stopped ? Obstacle{*C.Stopped, {Id}}
                                : Obstacle{Obstacle::UnmodelledGoal{C.Unmodelled}, {Id}});
      break;
    }
  }
  return Found;
}

} // namespace chrconf
