// A Prolog goal in a guard, with the variables of the heads that it may try to bind.
#pragma once

#include "ir/Term.h"

#include <optional>

namespace chrconf {

/// It is stored as the operand of a `Foreign`. The evaluator then needs only that term, and not the
/// rule, to answer.
struct GuardCall {
  Term Goal;
  Terms Heads;
  bool Locked = true; ///< Binding a variable of `Heads` fails.

  Term toTerm() const {
    Terms Args{Goal};
    Args.insert(Args.end(), Heads.begin(), Heads.end());
    return Term::compound(Locked ? "$locked" : "$unlocked", std::move(Args));
  }

  static std::optional<GuardCall> from(const Term &T) {
    if (!T.isCompound() || T.arity() < 2 ||
        (T.name().str() != "$locked" && T.name().str() != "$unlocked"))
      return std::nullopt;
    return GuardCall{T.arg(0), Terms(T.args().begin() + 1, T.args().end()),
                     T.name().str() == "$locked"};
  }
};

} // namespace chrconf
