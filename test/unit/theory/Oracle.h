// What a term means once its variables have values. It uses the machine's own arithmetic, and
// nothing of the theory.
#pragma once

#include "ir/Term.h"

#include <optional>

namespace chrconf::test {

/// The value of a term: a literal, or a tree of them.
struct Meaning {
  enum class Fault : uint8_t {
    None,
    ZeroDivisor,
    Other, ///< An overflow, an operand of another type, or a result that Prolog leaves open.
  };

  Term Value; ///< Null if there is a fault.
  Fault Why = Fault::None;
};

/// A normal form may add in another order, so only the written term must not overflow.
enum class Overflow : uint8_t { IsFault, Ignored };

/// \p Values holds the value of each variable, by its id.
Meaning evaluate(const Term &T, const Terms &Values, Overflow Signed = Overflow::IsFault);

/// Whether the literal or tree \p Value is one of the values of \p Ty.
bool hasType(const Term &Value, const Type &Ty);

} // namespace chrconf::test
