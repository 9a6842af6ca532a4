// The causes of a program's conflicts: for each pair of rules, the one thing that a reader would
// change to end it, together with as many other conflicts as possible.
#pragma once

#include "report/words/Narrator.h"

namespace chrconf::report {

/// The earlier rule and the later one.
using RulePair = std::pair<RuleId, RuleId>;

struct ConflictCause {
  enum class Kind : uint8_t {
    Contract,    ///< A key, a single atom, a bound or a mode rules the queries out.
    DefaultRule, ///< One rule has no guard, and matches whatever the earlier ones do.
    Repair,      ///< One repair ends each conflict.
    Rule,        ///< One rule is in each pair.
    Constraint,  ///< The rules compete for the atoms of one constraint.
    Pair,        ///< The pair has no cause in common with others.
  };

  Kind Form = Kind::Pair;
  std::string Text;            ///< A clause, which can follow "because".
  std::vector<RulePair> Pairs; ///< In the order of `ordered`.
};

/// The causes depend on the analysis and on `allow_conflict`, but not on which warnings are shown.
/// So to silence one warning never moves the others from one cause to another.
class ConflictCauses {
public:
  explicit ConflictCauses(const Narrator &Say);

  /// Those of conflicts come first, then those of conflicts that need a propagation history, and
  /// then those of intended ones. No cause mixes these.
  const std::vector<ConflictCause> &all() const { return All; }
  /// The index of the cause of \p Rules, which must conflict.
  size_t indexOf(RulePair Rules) const { return Indices.at(Rules); }

private:
  std::vector<ConflictCause> All;
  std::map<RulePair, size_t> Indices;
};

/// "contract", "default-rule", and so on, as in JSON.
const char *causeName(ConflictCause::Kind Form);

} // namespace chrconf::report
