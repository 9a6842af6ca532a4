// Inspects and builds Prolog terms, which are IR terms without operations.
#pragma once

#include "ir/Term.h"

#include <initializer_list>
#include <optional>

namespace chrconf::prolog {

/// A predicate's or a constraint's name and arity.
using Functor = std::pair<Name, size_t>;

inline Functor functorOf(const Term &T) { return {T.name(), T.arity()}; }
inline bool is(const Term &T, std::string_view Text, size_t Arity) {
  return T.isCompound() && T.arity() == Arity && T.name().str() == Text;
}
bool isAnyOf(const Term &T, std::initializer_list<std::string_view> Texts, size_t Arity);

inline bool isAtom(const Term &T) { return T.isCompound() && T.arity() == 0; }
inline bool isInteger(const Term &T) { return T.isLiteral() && T.domain().is(TypeKind::Integer); }
inline bool isFloat(const Term &T) { return T.isLiteral() && T.domain().is(TypeKind::Float); }
inline bool isNumber(const Term &T) { return isInteger(T) || isFloat(T); }
inline bool isString(const Term &T) { return T.isLiteral() && T.domain().is(TypeKind::String); }
inline bool isNil(const Term &T) { return is(T, "[]", 0); }
inline bool isCons(const Term &T) { return is(T, "[|]", 2); }

/// A placeholder for something that can be read but has no exact IR term, such as a rational or a
/// dict.
Term inexact(Name Spelling);
inline bool isInexact(const Term &T) { return T.domain().is(TypeKind::Opaque) || is(T, ".", 2); }
bool hasInexact(const Term &T);

/// Integers of this magnitude or more are inexact.
inline constexpr Int IntegerBound = Int{1} << 64U;

inline Term make(Name Text, Terms Args = {}) { return Term::compound(Text, std::move(Args)); }
Term makeList(const Terms &Items, Term Tail = make("[]"));
/// Joins \p Items with the binary operator \p Text, nesting to the right. No items give `true`.
Term join(Name Text, const Terms &Items);
/// The operands of a tree of the binary operator \p Text.
Terms split(std::string_view Text, const Term &T);
/// The items of a comma sequence, a list, or a mixture, as declarations write them.
Terms itemsOf(const Term &T);

/// What \p Indicator names, if it is `name/arity` or `name//arity`.
std::optional<Functor> indicated(const Term &Indicator);
/// `name/arity`, for messages.
std::string indicator(const Functor &F);

} // namespace chrconf::prolog
