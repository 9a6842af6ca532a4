// Writes guards, rules and invariants as DSL text that compiles and has the same meaning as the IR.
//
// The DSL has no casts: it infers types from the heads, by C++'s conversions. The writer repeats
// that inference, and refuses a term for which the inferred types differ from those in the IR.
#pragma once

#include "cxx/edit/NameSpeller.h"

namespace chrconf::cxx {

/// Use a new object for each text. A method returns an empty string for what the DSL cannot
/// express.
class DslWriter {
public:
  explicit DslWriter(const NameSpeller &Speller) : Speller(Speller) {}

  /// Writes \p Guard as an additional condition of \p Target.
  std::string guard(const Term &Guard, const Rule &Target);
  std::string rule(const Rule &Added);
  std::string invariant(const Invariant &Added);
  /// Implements `SourceEditor::spell`. The result is only shown in a note, so it may use names that
  /// are not in scope.
  std::optional<Rule> spell(const Rule &Added, const Rule *Target);

private:
  struct Unwritable {};
  static void require(bool Holds);
  /// Returns \p Spelling. If that is empty, a note uses \p Guess instead, and a fix-it is refused.
  Name named(const std::string &Spelling, Name Guess) const;

  // These return their input with the names that will be written, and the types that the DSL will
  // infer.
  Rule rewrite(const Rule &Added);
  Term additionalGuard(const Term &Guard, const Rule &Target);
  void declare(const Term &Pattern, const Parameter &Param, const Rule &Added);
  Term apply(llvm::StringRef Kind, const Term &Application);
  Term argument(const Term &Value, const Parameter &Param);
  Term goal(const Term &Goal);
  Term condition(const Term &Condition);
  Term equation(const Term &Equation);
  Term value(const Term &Value);
  Term literal(const Term &Value, const Type &Ty);
  Term compute(const Term &Operation);

  const NameSpeller &Speller;
  std::map<VarId, Term> Variables;
  std::set<VarId> Locals;
  bool InBody = false;
  bool ForNote = false;
};

} // namespace chrconf::cxx
