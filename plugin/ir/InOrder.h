// What the analysis finds when it asks how a program runs with its rules in the order written.
#pragma once

#include "ir/Determinism.h"

namespace chrconf {

enum class OrderVerdict : uint8_t { Deterministic, OrderDependent, Unknown };

/// A run as a user reads it. It has been replayed. Different variables have different names.
struct ShownRun {
  struct Firing {
    RuleId Rule = 0;
    Terms Atoms; ///< For each of the rule's heads.
  };

  Terms Query;
  std::vector<Firing> Firings;   ///< Of a long run, only the first.
  uint32_t Length = 0;           ///< The number of all its firings.
  std::vector<Snapshot> Answers; ///< None if the query fails, or the run does not end.
  Terms Effects;                 ///< In C++ the `Effect`s, and in Prolog a string for each line.
};

/// A change after which a fault no longer shows. It has been checked by running the changed
/// program.
struct Remedy {
  /// Declare these keys, or that there is a single atom.
  struct AddInvariants {
    std::vector<Invariant> Added;
  };
  /// Declare all the inputs so, which makes commands of the facts `Changed`.
  struct DeclareInputs {
    InputSet Inputs;
    Symbols Changed;
  };
  struct MoveRule {
    RuleId Moved = 0;
    RuleId Before = 0;
  };

  std::variant<AddInvariants, DeclareInputs, MoveRule> Change;
  bool ProvesProgram = false; ///< Whether the changed program is proved deterministic.
};

/// Two runs of alike queries that end differently.
struct OrderWitness {
  enum class Kind : uint8_t {
    QueryOrder, ///< Two orders of the facts, each run as the engine runs it.
    Choice,     ///< One query: `First` is the engine's run, and `Second` makes another choice.
  };
  /// Where the runs part.
  enum class Cause : uint8_t {
    Partner, ///< One rule fires in both, on other atoms.
    Race,    ///< Two rules want one atom, and a different one has it in each run.
    /// In the first run a rule removes an atom, which a firing of the second run needs.
    CutoffInFirst,
    CutoffInSecond,
    Timing, ///< A rule's guard or body sees a different state, though no atom is contested.
  };

  Kind Form = Kind::QueryOrder;
  Cause Why = Cause::Partner;
  bool ByWaking = false;     ///< For a choice: whether it is of the atom to wake, or of a partner.
  std::vector<RuleId> Rules; ///< One or two, ascending.
  ShownRun First;
  ShownRun Second;
  /// The firing of each run that shows the cause, as an index into its `Firings`.
  std::optional<uint32_t> InFirst;
  std::optional<uint32_t> InSecond;
  Term Contested; ///< The atom that the cause is about. It may be null.
  std::vector<Remedy> Remedies;
  std::vector<RuleId> AlsoAffected; ///< Other rules whose results differ for the same cause.
  /// Whether the results differ only in the order of a list's items. That is no fault.
  bool OnlyListOrder = false;
};

/// A query that never ends.
struct EndlessRun {
  ShownRun Run; ///< It ends with one round of the cycle.
  uint32_t CycleStart = 0;
  bool Grows = false;
  std::vector<RuleId> Rules; ///< Those of the cycle, ascending.
  std::vector<Remedy> Remedies;
};

/// A query that keeps the invariants, and leaves a store that does not.
struct InvariantBreach {
  uint32_t Invariant = 0;
  RuleId Rule = 0; ///< The last rule that added one of the invariant's constraints.
  ShownRun Run;
};

/// A goal that ended runs before their time.
struct UnrunGoal {
  Term Goal;
  std::optional<RuleId> Rule;
  uint32_t Runs = 0;
};

/// An example that was not seen to give what it says.
struct ExampleFault {
  enum class Kind : uint8_t { OtherResult, Endless, Error, NotRun };

  Kind Form = Kind::OtherResult;
  uint32_t Example = 0; ///< An index into `Annotations::Examples`.
  ShownRun Run;
  Terms Missing;    ///< The expected atoms and equations that the result lacks.
  Terms Unexpected; ///< The atoms of the result that the example rules out.
  Term Culprit;     ///< The goal that raised the error or could not be run; null at a limit.
};

struct InOrderResult {
  enum class Origin : uint8_t { Declared, Exported, Inferred };

  OrderVerdict Outcome = OrderVerdict::Unknown;
  InputSet Inputs;
  Origin InputsFrom = Origin::Inferred;

  uint64_t Runs = 0;
  std::vector<RuleId> Fired; ///< The rules that some run fired, ascending.
  std::vector<UnrunGoal> Unrun;

  std::vector<OrderWitness> Witnesses; ///< One for each cause, allowed ones included.
  std::vector<EndlessRun> Loops;
  std::vector<InvariantBreach> Breaches;
  Determinism Argument; ///< Not tried if the program is order-dependent.
};

/// All that comes of running a program, beside its confluence.
struct RunFindings {
  std::optional<InOrderResult> InOrder; ///< Set if the program is asked that question.
  std::vector<ExampleFault> Examples;

  // For a program that is not asked it:
  /// The inputs to declare, if its conflicts look like reliance on the order of its rules.
  std::optional<InputSet> ReliesOnOrder;
  /// A query that never ends, if a remark would otherwise suggest that all do.
  std::optional<EndlessRun> KnownLoop;
};

/// The findings of \p Analysis, or empty ones.
inline const RunFindings &runFindingsOf(const Result &Analysis) {
  static const RunFindings None;
  return Analysis.FromRuns ? *Analysis.FromRuns : None;
}

} // namespace chrconf
