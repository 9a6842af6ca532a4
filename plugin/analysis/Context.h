// What every part of the analysis of one program shares.
#pragma once

#include "analysis/Settings.h"
#include "analysis/state/Pattern.h"
#include "analysis/state/Symbol.h"

namespace chrconf {

class Context {
public:
  /// Puts the rules in normal form. That part of \p Work that it takes is all that it spends.
  Context(const Program &Source, const Settings &Config, Solver &Arithmetic, Budget &Work);

  const Program &Source;
  const Settings Config;
  Budget &Work;
  Theory Logic;
  /// The invariants that every rule is known to keep. Peaks that match one are dropped.
  Patterns Forbidden;
  /// For each of the other invariants, a rule that was not shown to keep it.
  std::vector<Obstacle> UnprovedInvariants;

  const Rule &rule(RuleId Id) const { return Source.Rules[Id]; }
  const Patterns &clauses(RuleId Id) const { return Clauses[Id]; }
  bool isModelled(RuleId Id) const;
  /// Why no proof may pass over those of \p Members that are not modelled.
  std::vector<Obstacle> unmodelled(const Rules &Members) const;

  /// The budget for a program of \p RuleCount rules.
  static uint64_t allowance(const Settings &Config, size_t RuleCount);
  /// One in \p Parts of the budget of a small program.
  static uint64_t share(const Settings &Config, uint64_t Parts) {
    return allowance(Config, 0) / Parts;
  }
  uint64_t share(uint64_t Parts) const { return share(Config, Parts); }

private:
  std::vector<Patterns> Clauses;
};

inline Obstacle limitObstacle(const char *Limit, Rules Concerned = {}) {
  return {.Form = Obstacle::Kind::Limit, .Rules = std::move(Concerned), .Detail = Limit};
}

} // namespace chrconf
