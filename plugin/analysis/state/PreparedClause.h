// A clause prepared for matching: its locals, and which of its heads are interchangeable.
#pragma once

#include "theory/Clause.h"

namespace chrconf {

struct PreparedClause : Clause {
  PreparedClause(Clause Source, Theory &Logic);

  Terms Locals;
  /// For each head, the first head that it can trade places with without changing the clause.
  std::vector<uint32_t> Class;
  /// The limit that kept the rule from being put in normal form. It is then `Unmodelled`.
  std::optional<Limit> Stopped;

  /// The head before \p Head in its class, if any.
  std::optional<size_t> previousInClass(size_t Head) const;
  /// Whether a goal may bind a variable of the state that the clause fires in.
  bool binds(const Term &Goal) const;
};

using PreparedClauses = std::vector<PreparedClause>;

} // namespace chrconf
