// Judges whether a program's author might want a change, by the rules and by the queries that are
// visible. A change may end a conflict and still ruin the program.
#pragma once

#include "analysis/Context.h"

#include <unordered_set>

namespace chrconf {

/// Whether \p R removes each atom of one constraint, whatever its arguments and the other atoms.
bool takesEveryAtom(const Rule &R);

class Intent {
public:
  explicit Intent(Context &Ctx);

  /// Whether \p R spares the author's queries and the heads of each rule, and suits the part that
  /// its constraint plays.
  bool allows(const Restriction &R) const;
  /// Likewise, for an invariant of another form.
  bool allows(const Invariant &Never) const;
  /// Whether \p Added keeps all that the atoms which it removes have said.
  bool allows(const Rule &Added) const;

  /// The author's examples and queries, as they are written.
  const std::vector<Terms> &queries() const { return Written; }

private:
  /// How the rules and the callers treat the atoms of one constraint.
  struct Role {
    size_t Adders = 0;       ///< The rules that add one.
    bool Removed = false;    ///< Some rule removes one.
    bool Replaced = false;   ///< Some rule removes one and adds one: it holds a state.
    bool LookedUp = false;   ///< It shares a variable with another head.
    bool HasOwner = false;   ///< It is looked up by an argument that its replacement keeps.
    bool IsStream = false;   ///< It is used up to update the state that another constraint holds.
    bool IsRepeated = false; ///< A caller adds it in a loop.
    bool IsCalled = false;   ///< It is a declared input, or a caller adds it.
  };

  void readRule(const Rule &R);
  void readQuery(const Terms &Goals);
  void noteRepeated(const Term &Goal);
  Role roleOf(const Symbol &S) const;
  bool mayBeSingle(const Symbol &S) const;
  bool isInput(const Symbol &S) const;
  bool isCommand(const Symbol &S) const;
  bool abolishesAConstraint(const Rule &Added) const;
  bool forbidsAQuery(const Invariant &Never) const;
  bool forbidsARule(const Invariant &Never) const;

  Context &Ctx;
  RuleIndex Index;
  std::unordered_map<Symbol, Role> Roles;
  std::vector<Terms> Written;
  std::vector<Terms> Told; ///< The atoms within each of `Written`.
};

} // namespace chrconf
