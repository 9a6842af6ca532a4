// Turns the guard and the body of one rule into the IR.
//
// A goal becomes an operation where the IR says exactly what it does, a `Test` where it is a
// relation that the IR does not know, and `Foreign` otherwise. Which it is depends on what is
// known of its variables: `X \== Y` is exact once both are ground.
#pragma once

#include "prolog/lower/Purity.h"
#include "prolog/lower/VariableFacts.h"

#include <span>

namespace chrconf::prolog {

/// What is known of a whole file.
struct FileFacts {
  const Database &Code;
  const Declarations &Declared;
  OperandAnalysis Operands;
  Purpose Use = Purpose::Checking;
  bool LocksGuards = true;  ///< `check_guard_bindings` is on.
  bool RulesMayFail = true; ///< Some body holds a goal that may fail.
  PurityClassifier Goals{Code, Operands.passesImpureData()};
  /// The work left, in subterms visited. Once it is spent, compound goals are left `Foreign`.
  size_t Fuel = 5000000;
  /// Whether a body leaves constraints on variables, as `dif` does.
  bool Constrains = false;
};

class Lowering {
public:
  static Rule lowerRule(const WrittenRule &Written, FileFacts &File);
  /// \p Owner is the key under which `OperandAnalysis` holds the variables of \p Written.
  static Rule lowerInvariant(const WrittenRule &Written, const void *Owner, FileFacts &File);

private:
  /// What happens when the guard tries to bind a variable of the heads.
  enum class OnBinding : uint8_t {
    Fails,    ///< The variable is locked. So `X \= a` holds of an unbound `X`.
    Succeeds, ///< The binding succeeds or raises an error. Either way the guard is not a pure test.
    Waits,    ///< Prolog never runs this guard, so it has its logical meaning.
  };

  /// The goals that come after the current one.
  struct Rest {
    std::span<const Term> Goals;
    const Rest *Next = nullptr;
  };

  Lowering(FileFacts &File, OnBinding HeadBinding) : File(File), HeadBinding(HeadBinding) {}

  // In Lowering.cpp.
  Rule lower(const WrittenRule &Written, const void *Owner);
  bool spend(size_t Work);
  bool isBuiltin(const Term &Goal) const;
  bool hasCut(const Term &Goal) const;
  /// Whether a local that first occurs in \p Goal occurs in \p After too.
  bool escapes(const Term &Goal, const Rest &After);
  /// The clauses of a small predicate of the file as one goal, or null.
  Term unfold(const Term &Call);
  /// \p Goal with its fresh variables renamed. \p Links gets an equation for each.
  Term isolate(const Term &Goal, Terms &Links);

  // In Guards.cpp. To "ask" is to lower a goal of a guard. These return null where the IR cannot
  // express the goal, and may then have changed `Known`.
  Term guard(const Term &Written, const Rest &After, bool Outermost);
  bool mayFailAfterCut(const Term &Written) const;
  Term ask(const Term &Written, const Rest &After);
  Term askAlternatives(const Term &Goal, const Rest &After);
  Term askEquation(const Term &Goal);
  /// Whether unifying \p A and \p B can bind no variable but fresh ones.
  bool bindsOnlyLocals(const Term &A, const Term &B) const;
  /// The condition that \p A and \p B can never become the same.
  Term askApart(const Term &A, const Term &B);
  Term askType(const Term &Goal);
  Term askForeign(const Term &Goal);
  Term askOpaque(const Term &Goal, const Rest &After, bool Outermost);
  /// \p Written as a condition that is true or false when the rule fires, and stays so.
  Term decide(const Term &Written);
  Term decideComparison(const Term &Goal);

  // In Bodies.cpp. To "tell" is to lower a goal of a body.
  void body(const Term &Written, Terms &Out);
  bool tell(const Term &Goal, Terms &Out);
  void tellEquation(const Term &Goal, Terms &Out);
  bool tellDelayed(const Term &Goal, Terms &Out);
  void tellArithmetic(const Term &Goal, const Term &Operation, Terms &Out);
  bool tellBranches(const Term &Goal, Terms &Out);
  bool tellUnfolded(const Term &Goal, Terms &Out);
  void tellOpaque(const Term &Goal, Terms &Out);

  FileFacts &File;
  OnBinding HeadBinding;
  VariableFacts Known;
  Terms Prologue; ///< Goals of the guard, such as output, that move to the start of the body.
  std::vector<Functor> Unfolding;
  size_t UnfoldedSize = 0;
};

/// `And` of \p Parts, without needless nesting.
Term conjunction(const Terms &Parts);
/// Whether the body of some rule holds a goal that may fail.
bool mayAnyFail(const std::vector<WrittenRule> &Rules, const Database &Code);
Term effectOf(const Term &Goal);

} // namespace chrconf::prolog
