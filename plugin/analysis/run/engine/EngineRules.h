// A C++ program's rules as the engine compiles them, made once for all its runs.
#pragma once

#include "ir/Program.h"
#include "machine/RuleTable.h"

namespace chrconf::engine {

/// Stands for a `_` that a condition uses as a pattern, as in `X != s(_)`.
const Term &wildcard();

class EngineRules {
public:
  /// \p Source must outlive this.
  explicit EngineRules(const Program &Source);

  const Program &source() const { return Source; }
  /// Its constraints are numbered as those of the program.
  const machine::RuleTable &table() const { return Table; }

  /// Whether the engine finds the partner at \p Level through an index, and not by a scan.
  bool isIndexed(const machine::Occurrence &At, size_t Level) const {
    return ((IndexedLevels[At.Rule][At.Head] >> Level) & 1U) != 0;
  }
  /// Whether \p Effect waits until that argument is ground. Only a `chr::term` parameter does not.
  bool needsGround(const Term &Effect, size_t Argument) const {
    const auto Known = GroundArguments.find(Effect);
    return Known == GroundArguments.end() || Known->second[Argument];
  }
  /// The translated body of \p Callee. It is null if there is none.
  const Term &bodyOf(Name Callee) const;

private:
  machine::RuleTable compile();
  void noteEffect(const Term &Effect);

  const Program &Source;
  /// For each rule and active head, a bit for each level of the join.
  std::vector<std::vector<uint64_t>> IndexedLevels;
  std::unordered_map<Symbol, std::vector<bool>> GroundArguments;
  std::unordered_map<Name, Term> Bodies;
  machine::RuleTable Table;
};

} // namespace chrconf::engine
