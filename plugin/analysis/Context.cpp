#include "analysis/Context.h"

namespace chrconf {

/// Stands for a rule of which only the heads are known.
static Pattern outlineOf(const Rule &Source, RuleId Id, const char *Limit, Theory &Logic) {
  Pattern Outline({.Rule = Id, .Variables = variableCount(Source)}, Logic);
  Outline.Heads = Source.heads();
  Outline.KeptCount = Source.Kept.size();
  for (uint32_t Head = 0; Head < Outline.Heads.size(); ++Head)
    Outline.Class.push_back(Head);
  Outline.Unmodelled = Source.Guard;
  Outline.Limit = Limit;
  return Outline;
}

Context::Context(const Program &Source, const Settings &Config, Solver &Arithmetic, Budget &Work)
    : Source(Source), Config(Config), Work(Work), Logic(Source, Arithmetic, Work),
      Clauses(Source.Rules.size()) {
  for (RuleId Id = 0; Id < Clauses.size(); ++Id) {
    const auto Stopped = Work.attempt(Work.left() / 4, [&] {
      for (Clause &C : clausesOf(rule(Id), Id, Logic))
        Clauses[Id].emplace_back(std::move(C), Logic);
    });
    if (Stopped)
      Clauses[Id] = {outlineOf(rule(Id), Id, Stopped->Limit, Logic)};
  }
}

bool Context::isModelled(RuleId Id) const {
  return std::none_of(Clauses[Id].begin(), Clauses[Id].end(),
                      [](const Pattern &C) { return static_cast<bool>(C.Unmodelled); });
}

std::vector<Obstacle> Context::unmodelled(const Rules &Members) const {
  std::vector<Obstacle> Found;
  for (const RuleId Id : Members) {
    for (const Pattern &C : Clauses[Id]) {
      if (!C.Unmodelled)
        continue;
      Found.push_back(
          C.Limit != nullptr
              ? limitObstacle(C.Limit, {Id})
              : Obstacle{.Form = Obstacle::Kind::Goal, .Rules = {Id}, .Subject = C.Unmodelled});
      break;
    }
  }
  return Found;
}

uint64_t Context::allowance(const Settings &Config, size_t RuleCount) {
  // A small `max-states` must not starve the work that is not a search.
  const uint64_t Scale = std::max<uint64_t>(Config.MaxStates, 200);
  return Scale * (20000 + 20 * std::min<uint64_t>(RuleCount, 1000));
}

} // namespace chrconf
