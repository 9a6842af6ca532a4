// What a program's author may be taking for granted about its queries, as inferred from its
// conflicts.
#pragma once

#include "ir/Annotations.h"

#include <optional>

namespace chrconf {

/// A condition on the atoms of one constraint.
struct Restriction {
  enum class Kind : uint8_t {
    Single, ///< There is at most one atom.
    Key,    ///< No two atoms agree in `Arguments`. If that is all of them, there is no duplicate.
    Bound,  ///< The one integer in `Arguments` is not below 0, 1 or 2.
    Mode,   ///< `Arguments` are ground.
  };

  Kind Form = Kind::Single;
  std::vector<uint32_t> Arguments; ///< From 0, in rising order.
  /// The invariant that says so. A mode is no invariant: it has one atom here, for its symbol.
  Invariant Never;
  std::optional<Invariant> Spelled; ///< From `SourceEditor::spell`, for printing. It is not stored.

  Symbol subject() const { return Never.Atoms.front(); }
};

struct Contract {
  /// What would end the conflict of two rules.
  struct Cause {
    RuleId First = 0; ///< It is not greater than `Second`.
    RuleId Second = 0;
    /// Indices into `Contract::Members`; never empty. The first one forbids the conflict's query.
    /// The others forbid further states in which the two rules compete.
    std::vector<uint32_t> Members;
  };

  std::vector<Restriction> Members;
  /// Whether the program with all of `Members` has been proved to keep them and to be confluent,
  /// with none to spare. If not, they only explain conflicts, and are not offered together.
  bool ProvesProgram = false;
  std::vector<Cause> Causes; ///< One for each conflict that a member explains.

  /// Null if no member explains the conflict of the rules \p A and \p B, given in either order.
  const Cause *causeOf(RuleId A, RuleId B) const {
    for (const Cause &Next : Causes)
      if ((Next.First == A && Next.Second == B) || (Next.First == B && Next.Second == A))
        return &Next;
    return nullptr;
  }
};

} // namespace chrconf
