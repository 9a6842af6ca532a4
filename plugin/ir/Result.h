// What the analysis finds, as plain values without any message text.
//
// Within one diagram or one counterexample, different variables have different names.
#pragma once

#include "ir/Program.h"

namespace chrconf {

enum class Verdict : uint8_t { Confluent, NotConfluent, Unknown };

enum class Criterion : uint8_t {
  Auto,   ///< Only as a setting.
  Local,  ///< Terminating and locally confluent.
  Strong, ///< Also what proves a program that has no peak.
  Decreasing,
  StronglyDecreasing,
  Modular,
  Assumed, ///< Only in a result: `assume_confluent`.
};

/// A state as a user reads it.
struct Snapshot {
  Terms Atoms;
  Terms Builtins; ///< `Same(variable of the query, value)`, then any other conditions.
  bool Failed = false;
};

struct Step {
  RuleId Rule = 0;
  Snapshot After;
};

/// The first step is the peak's own.
using Derivation = std::vector<Step>;

/// One case of a critical peak, and how it closes.
struct Diagram {
  enum class Closure : uint8_t { Joined, Excluded, Open };

  RuleId First = 0;
  RuleId Second = 0;
  /// Which alternative of each rule's `Clause`s: a guard's disjunct, or a branch of an `If`.
  std::pair<uint32_t, uint32_t> Alternatives;
  /// The overlapping heads, as indexes into `heads()` of `First` and of `Second`.
  std::vector<std::pair<uint32_t, uint32_t>> Pairing;
  /// The path to this case in the tree of splits: each is a condition or its `Not`. It is over the
  /// variables of `First`'s clause, and those of `Second`'s numbered on after them.
  Terms Case;
  Closure How = Closure::Open; ///< `Excluded` is by an invariant.
  Snapshot Ancestor;
  Derivation Left;
  Derivation Right;
};

/// One level of a lexicographic termination argument. The rules in `Strict` decrease it, and the
/// rules that no earlier level decreased do not increase it.
struct Measure {
  struct Weight {
    Name Symbol;
    uint32_t Arity = 0;
    int64_t Constant = 0;
    std::vector<int64_t> Arguments; ///< One factor for each argument.
  };
  enum class Kind : uint8_t {
    /// The sum over all atoms of `Constant` plus each factor times its argument's size: the number
    /// of its compounds that have arguments. An argument that may be unbound has a factor only if
    /// none of the remaining rules binds a variable.
    Size,
    /// The multiset, over the atoms with a `Weight`, of max(-1, `Constant` + the factors times the
    /// integer arguments). An atom with no integer in such a place counts as infinite. With an
    /// `Anchor`, a symbol that the remaining rules add only by putting back a removed atom, it is
    /// over each pair of an anchor atom and such an atom, and the anchor's factors are added in.
    Integer,
    /// The multiset, over the atoms with the one `Weight`, of the tuples of the integer arguments
    /// that have a factor. The greatest factor in size is compared first, and a negative one
    /// reverses the order. An atom with no integer in such a place counts as infinite. The bodies
    /// of the remaining rules use no operation but `Min`, `Max` and `Same`, and no ground local, so
    /// a derivation meets finitely many integers.
    Selection,
  };

  Kind Form = Kind::Size;
  std::vector<Weight> Weights;
  std::optional<Weight> Anchor;
  std::vector<RuleId> Strict;
};

/// Why a set of rules is confluent.
struct Proof {
  Criterion By = Criterion::Strong;
  std::vector<RuleId> Rules;
  /// For each of `Rules`: 0 if it is inductive, and otherwise its rank from 1.
  std::vector<uint32_t> Ranks;
  std::vector<Measure> Termination;
  bool TerminationAssumed = false;
  /// For `Modular`, the peaks between the two parts, with `First` in P and `Second` in Q.
  std::vector<Diagram> Diagrams;
  /// For `Modular`, P and Q. For other criteria, if there are any, groups of rules that share no
  /// constraint; the parts then hold the ranks, measures and diagrams.
  std::vector<Proof> Parts;
  /// For `Decreasing`, with exactly the propagation rules coinductive: labels by value in place of
  /// ranks. The one factor is 1 or -1. A propagation step that adds an atom of this symbol, of
  /// which it adds at most one, is labelled by the factor times that argument; any other has the
  /// greatest label. No rule binds or constrains a variable of the state, and each such argument in
  /// a body is a literal, or ranks no lower than one in a head: the same argument of this symbol,
  /// or any of a symbol that no rule adds. So the labels that one query reaches have a least one.
  std::optional<Measure::Weight> Grade;
};

/// A query with two derivations that never meet again. It has been replayed.
struct Conflict {
  enum class Evidence : uint8_t {
    FinalStates, ///< No rule applies to either result, and they differ.
    Exhausted,   ///< Each result reaches finitely many states, and none is common.
    Saturated,   ///< Likewise, when atoms made by propagation count as present in any number.
    /// Judged by the rules that can still fire, given the atoms present and those in such rules'
    /// bodies: at most one result can fail, and no rule can undo a difference in bindings or atoms.
    Frozen,
  };

  RuleId First = 0;
  RuleId Second = 0;
  Terms Query;
  Derivation Left;  ///< It forks from `Right` with `First`, at the first step as a rule.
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

/// Something that stopped a proof.
struct Obstacle {
  enum class Kind : uint8_t {
    Unread,         ///< `Detail` is the reason of one of `Program::Gaps`.
    NoJoin,         ///< No join was found for `Peak`.
    NotStrong,      ///< `Peak` joins, but not within one step on each side.
    NotDecreasing,  ///< Every peak joins, but no partition and order suit `Peak` and the others.
    NotTerminating, ///< `Rules` must be inductive, and their termination was not proved.
    NotModular,     ///< The modularity theorem does not apply: at `Peak`, or to module `Detail`.
    Hint,           ///< The hint of kind `Detail` ("order", "tactic", "partition") fails.
    Limit,          ///< `Detail` names the option or the fixed limit that was reached.
    Goal,           ///< `Subject`, in `Rules[0]`, is not monotonic or not understood.
    Invariant,      ///< `Rules[0]` was not shown to keep the invariant with index `Index`.
  };

  Kind Form = Kind::NoJoin;
  std::vector<RuleId> Rules;
  std::optional<Diagram> Peak;
  std::string Detail;
  /// For `Goal`, the goal. For `NoJoin`, a call or an opaque term that the peak depends on, if any.
  Term Subject;
  uint32_t Index = 0;
};

struct Assumption {
  enum class Kind : uint8_t {
    NoSignedOverflow,
    BoundOperands,  ///< An arithmetic operand that may be unbound is bound when it is needed.
    IntegerNumbers, ///< Prolog's numbers are integers.
    SignedZero,     ///< 0.0 and -0.0 are the same value.
    PureFunction,   ///< Of the host function `Subject`.
    UserEquality,   ///< Values of type `Subject` that are `==` cannot be told apart.
    Effects,        ///< The effect `Subject` is outside the state.
    Confluent,      ///< `assume_confluent`, of the program `Subject`.
    Terminating,    ///< `assume_terminating`.
    Invariant,      ///< Queries satisfy the invariant with index `Index`.
  };

  Kind Form = Kind::NoSignedOverflow;
  std::string Subject;
  uint32_t Index = 0;

  friend bool operator==(const Assumption &, const Assumption &) = default;
};

/// One step from a query that satisfies every invariant to a state that does not.
struct BrokenInvariant {
  uint32_t Index = 0; ///< Into `Program::Invariants`.
  Terms Query;
  Step Breaking;
};

struct DeadRule {
  RuleId Rule = 0;
  std::optional<RuleId> TakenBy;   ///< The earlier rule; none if the guard never holds.
  std::vector<RuleId> AlsoTakenBy; ///< The earlier rules that take what `TakenBy` leaves.
  std::vector<Assumption> Assumptions;
};

/// From `Query`, no order of execution ends, and `Rule` fires on its own result.
struct Loop {
  RuleId Rule = 0;
  Terms Query;
  Derivation Steps;
  std::vector<Assumption> Assumptions;
};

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
  std::vector<BrokenInvariant> BrokenInvariants;
  std::vector<DeadRule> DeadRules;
  std::vector<Loop> Loops;
};

} // namespace chrconf
