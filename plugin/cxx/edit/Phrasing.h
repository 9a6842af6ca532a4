// Writes guards, rules and invariants as DSL text that compiles and means what the IR means.
//
// The DSL has no casts: it works types out from the heads, by C++'s conversions. So does this, and
// it refuses a term for which that leads anywhere else than the IR's own types.
#pragma once

#include "cxx/edit/Names.h"

namespace chrconf::cxx {

/// One object writes one text. It gives an empty one for what the DSL cannot say.
class Phrasing {
public:
  explicit Phrasing(const Names &Scope) : Scope(Scope) {}

  /// \p Guard as a further condition of \p Target.
  std::string guard(const Term &Guard, const Rule &Target);
  std::string rule(const Rule &Added);
  std::string invariant(const Invariant &Added);
  /// As `SourceEditor::spell`. It is for a note, so a name need not be sure to be in scope.
  std::optional<Rule> spell(const Rule &Added, const Rule *Target);

private:
  struct Unwritable {};
  static void require(bool Holds);
  /// \p Guess serves in a note where there is no \p Spelling.
  Name named(const std::string &Spelling, Name Guess) const;

  // These give the term over the names to be written, with the types that the DSL will find.
  Rule rewrite(const Rule &Added);
  Term furtherGuard(const Term &Guard, const Rule &Target);
  void declare(const Term &Pattern, const Parameter &Place, const Rule &Added);
  Term apply(llvm::StringRef Kind, const Term &Application);
  Term argument(const Term &Value, const Parameter &Place);
  Term goal(const Term &Goal);
  Term condition(const Term &Condition);
  Term equation(const Term &Equation);
  Term value(const Term &Value);
  Term literal(const Term &Value, const Type &Ty);
  Term compute(const Term &Operation);

  const Names &Scope;
  std::map<VarId, Term> Variables;
  std::set<VarId> Locals;
  bool InBody = false;
  bool ForNote = false;
};

} // namespace chrconf::cxx
