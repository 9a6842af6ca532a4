// A program as the machine runs it: for each constraint its occurrences, and for each occurrence
// the order in which it seeks partners. It is made once, and serves any number of runs.
#pragma once

#include "ir/Rule.h"
#include "ir/Symbol.h"

#include <optional>
#include <unordered_map>

namespace chrconf::machine {

/// An index into `RuleTable::constraints()`.
using ConstraintId = uint32_t;

struct PreparedRule {
  Terms Heads; ///< The kept ones, then the removed ones.
  uint32_t Kept = 0;
  Term Guard;
  Terms Body;
  VarId Variables = 0;
  std::vector<VarId> GuardLocals; ///< The guard's variables that are in no head.

  bool isPropagation() const { return Kept == Heads.size(); }
};

struct Occurrence {
  struct Partner {
    uint32_t Head = 0;
    ConstraintId Constraint = 0;
    std::vector<VarId> Introduced; ///< Its variables that no earlier head of the join has.
    std::vector<VarId> Shared;     ///< The others, where they stand in a watched argument.
  };

  RuleId Rule = 0;
  uint32_t Head = 0;
  std::vector<Partner> Partners; ///< The outermost loop first.
};

struct PreparedConstraint {
  Symbol Signature;
  std::vector<bool> Watched; ///< For each argument, whether a binding in it wakes the atom.
  /// Rule by rule; in a rule the removed heads and then the kept ones, each from left to right.
  /// Passive heads are left out.
  std::vector<Occurrence> Occurrences;
};

/// How a real system settles what the semantics leaves open.
struct Conventions {
  /// Reorders the heads that an atom at head `Active` joins. They come as the removed heads and
  /// then the kept ones, each from left to right. It may be null.
  std::function<void(RuleId, uint32_t Active, std::vector<uint32_t> &Partners)> OrderJoin;
  /// Whether an argument is watched. If it is null, all are.
  std::function<bool(const Symbol &, size_t Argument)> Watches;
  /// Whether partners that share an unbound variable are tried in the order in which they watch
  /// it. All others are tried newest first.
  bool FindsPartnersByVariable = false;
};

class RuleTable {
public:
  /// Only the goal language looks into guards and bodies. Every head is among \p Signatures.
  RuleTable(const Symbols &Signatures, const std::vector<Rule> &Written, const Conventions &System);

  const std::vector<PreparedRule> &rules() const { return Rules; }
  const std::vector<PreparedConstraint> &constraints() const { return Constraints; }
  std::optional<ConstraintId> find(const Symbol &Signature) const;
  bool findsPartnersByVariable() const { return ByVariable; }

private:
  void addOccurrences(RuleId Id, uint64_t PassiveHeads, const Conventions &System);
  Occurrence join(RuleId Id, uint32_t Active, const std::vector<uint32_t> &Partners) const;

  std::vector<PreparedRule> Rules;
  std::vector<PreparedConstraint> Constraints;
  std::unordered_map<Symbol, ConstraintId> Index;
  bool ByVariable;
};

} // namespace chrconf::machine
