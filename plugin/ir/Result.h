// What the analysis finds, as plain values without any message text.
#pragma once

#include "ir/Check.h"
#include "ir/Obstacle.h"

namespace chrconf {

enum class Verdict : uint8_t { Confluent, NotConfluent, Unknown };

/// A query with two derivations that never meet again. It has been replayed.
struct Conflict {
  enum class Evidence : uint8_t {
    FinalStates, ///< No rule applies to either result, and they differ.
    Exhausted,   ///< Each result reaches finitely many states, and none is common.
    Saturated,   ///< Likewise, when atoms made by propagation count as present in any number.
    /// The results differ in bindings or atoms, no rule that can still fire undoes that difference,
    /// and at most one result can fail. A rule counts as able to fire if its heads match atoms that
    /// are present, or in the body of such a rule.
    Frozen,
    /// Like `Exhausted`, where a body may have several answers. One derivation may follow a single
    /// answer, if its result cannot fail; the other then never gives what that answer leads to.
    Answers,
  };

  RuleId First = 0;
  RuleId Second = 0;
  Terms Query;
  Derivation Left;  ///< It forks from `Right` with `First`, usually at the first step.
  Derivation Right; ///< It forks with `Second`.
  Evidence Why = Evidence::FinalStates;

  /// A change that ends the conflict. It has been checked by analysing the changed program.
  struct Repair {
    enum class Kind : uint8_t { AddGuard, AddInvariant, AddRule };
    Kind Form = Kind::AddGuard;
    RuleId Target = 0; ///< For `AddGuard`, the rule that also gets `Guard`, over its variables.
    Term Guard;
    Invariant NewInvariant;
    Rule NewRule; ///< It uses only variable names that the program's rules use.
    bool ProvesProgram = false;
    std::optional<Rule> Spelled; ///< From `SourceEditor::spell`, for printing. It is never stored.
  };
  std::vector<Repair> Repairs;
};

struct Assumption {
  enum class Kind : uint8_t {
    NoSignedOverflow,
    BoundOperands,  ///< An arithmetic operand that may be unbound is bound when it is needed.
    IntegerNumbers, ///< Prolog's numbers are integers.
    SignedZero,     ///< 0.0 and -0.0 are the same value.
    PureFunction,   ///< Of the function `Subject`.
    UserEquality,   ///< Values of type `Subject` that are `==` cannot be told apart.
    Effects,        ///< The effect `Subject` is outside the state.
    Confluent,      ///< `assume_confluent`, of the program `Subject`.
    Terminating,    ///< `assume_terminating`.
    Invariant,      ///< Queries satisfy the invariant with index `Index`.
    DeclaredType,   ///< Queries keep to the `ArgumentType` with index `Index`.
  };

  Kind Form = Kind::NoSignedOverflow;
  std::string Subject;
  uint32_t Index = 0;

  friend bool operator==(const Assumption &, const Assumption &) = default;
};

/// A run from a query. It has been replayed.
struct Witness {
  Terms Query;
  Derivation Steps;
};

/// A fault that a check has found in one rule. All checks use this record, so that a new one needs
/// no code for the cache. Each check's analysis documents the fields that it fills in.
struct Fault {
  Check Id = Check::DeadRule;
  RuleId Rule = 0;
  std::vector<RuleId> Causes;        ///< The other rules that bring it about.
  std::optional<uint32_t> Invariant; ///< The index of the invariant that it concerns.
  std::vector<Witness> Witnesses;
  std::vector<Assumption> Assumptions;
  uint8_t Reason = 0; ///< For a check with several kinds of fault, an enumerator of its own.
  Terms Subjects;     ///< The atoms or variables that it concerns.
};

/// The work that went into one task of the analysis, with the tasks within it.
struct TaskCost {
  std::string Task;
  uint32_t Depth = 0; ///< 1 for a task that is within no other.
  uint64_t Units = 0;
  uint64_t Runs = 0;
  uint64_t Stops = 0; ///< The runs that reached a limit.
};

struct RunFindings; // In InOrder.h.

struct Result {
  Verdict Outcome = Verdict::Unknown;
  std::optional<Proof> Proved;
  std::vector<Assumption> Assumptions;
  std::vector<Conflict> Conflicts; ///< One for each pair of rules, allowed pairs included.
  std::vector<Obstacle> Obstacles; ///< Never empty if the verdict is unknown.
  /// Without a proof, the peaks that were looked at. Filled in only if `Settings::Diagrams`.
  std::vector<Diagram> Diagrams;

  /// With a propagation history. None for a program without propagation rules.
  std::optional<Verdict> History;
  std::vector<Conflict> HistoryConflicts;
  std::vector<Fault> Faults;
  std::shared_ptr<const RunFindings> FromRuns; ///< Null if there are none.
  Contract Inferred;           ///< For `Conflicts`. It is empty unless `Settings::Repairs`.
  std::vector<TaskCost> Trace; ///< Filled in only if `Settings::Trace`.

  std::vector<Fault> faultsOf(Check Id) const {
    std::vector<Fault> Found = Faults;
    std::erase_if(Found, [Id](const Fault &F) { return F.Id != Id; });
    return Found;
  }
};

} // namespace chrconf
