// A program as the refined semantics sees it: each constraint's occurrences in the order in which
// they are tried, and each body as the calls and bindings that it makes.
#pragma once

#include "analysis/Context.h"
#include "analysis/determinism/IndexSet.h"
#include "ir/Determinism.h"
#include "ir/Specialization.h"

namespace chrconf::determinism {

/// An index into `Program::Constraints`.
using SymbolId = uint32_t;
/// Occurrences are numbered in the order in which an active atom tries them.
using OccurrenceId = uint32_t;
using Stop = DeterminismObstacle;

/// One head of one rule.
struct Occurrence {
  RuleId Rule = 0;
  uint32_t Head = 0; ///< An index into `Rule::heads()`.
  SymbolId Of = 0;
  bool Removes = false;
  bool IsPassive = false;
};

/// One goal of a body.
struct Action {
  enum class Kind : uint8_t {
    Call,    ///< It adds one atom of `Symbols`.
    Builtin, ///< It adds nothing.
    Hidden,  ///< A Prolog goal, which adds any number of atoms of `Symbols`.
    Fail,
    Branch,
  };
  /// What the body does after a goal. Each kind includes those before it.
  enum class Sequel : uint8_t { Nothing, Builtins, Anything };

  Kind Form = Kind::Builtin;
  IndexSet Symbols;
  bool Binds = false; ///< It may bind a variable that an atom holds.
  std::vector<Action> Then;
  std::vector<Action> Else;
  IndexSet Later; ///< The constraints that the rest of the body may add.
  Sequel Rest = Sequel::Nothing;
};

struct RuleOutline {
  std::vector<OccurrenceId> Occurrences;            ///< For each head.
  std::vector<std::pair<SymbolId, uint32_t>> Needs; ///< How many heads each constraint has.
  IndexSet Heads;
  IndexSet Removes;
  IndexSet Adds;
  std::vector<Action> Body;

  bool IsTotal = false;     ///< Any atoms of the right constraints match.
  bool IsSensitive = false; ///< Atoms that do not match may do so when they wake.
  /// Its guard may give a local either of two values, and the history lets it fire only once.
  bool ChoosesLocal = false;
  bool Binds = false;
  bool MayFail = false;
  bool Prints = false;
  bool Backtracks = false;
  bool ReadsStore = false;
  bool Enumerates = false; ///< It may try several values for a variable that an atom holds.
  bool Observes = false;   ///< Some goal that is not a plain built-in sees an unbound variable.

  std::optional<Stop> Unusable; ///< Why no proof can cover a run in which the rule is tried.
  Term TimedGoal;               ///< A goal that does not commute with bindings, or null.
  Term OrderingGoal;            ///< A goal that may compare variables by age, or null.
};

class Outline {
public:
  /// \p Ctx is that of the program that \p Special narrows.
  Outline(const Specialization &Special, const InputSet &Inputs, Context &Ctx);

  const Specialization &Special;
  const Program &Source;
  Context &Original;
  Theory Logic;

  IndexSet Facts;
  IndexSet Commands;
  std::vector<Occurrence> Occurrences;
  std::vector<std::vector<OccurrenceId>> OccurrencesOf; ///< For each constraint, ascending.
  std::vector<RuleOutline> Rules;

  SymbolId idOf(const Symbol &S) const { return Ids.at(S); }
  Symbol symbol(SymbolId Id) const {
    return {Source.Constraints[Id].Symbol, parameters(Id).size()};
  }
  const std::vector<Parameter> &parameters(SymbolId Id) const {
    return Source.Constraints[Id].Parameters;
  }
  const RuleOutline &ruleOf(OccurrenceId Id) const { return Rules[Occurrences[Id].Rule]; }
  bool isInput(SymbolId Id) const { return Facts.contains(Id) || Commands.contains(Id); }
  bool isGround(SymbolId Id) const;

  /// The most general atom of \p Id, with variables from \p First on.
  Term generalAtom(SymbolId Id, VarId First) const;
  /// Whether a binding may change which atoms match \p Heads and \p Guard.
  bool isSensitive(const Terms &Heads, const Term &Guard) const;

  /// Clauses without bodies that cover all matches of a rule.
  const PreparedClauses &patterns(RuleId Id);
  /// Whether they are just its matches, and a match stays one under any binding.
  bool isMonotonic(RuleId Id);

private:
  void addOccurrences(RuleId Id);
  void checkGuard(RuleId Id);

  std::unordered_map<Symbol, SymbolId> Ids;
  std::vector<std::optional<PreparedClauses>> Patterns;
};

} // namespace chrconf::determinism
