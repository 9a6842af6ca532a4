// The types of the built-in theory. Every scalar type is a subtype of `Term`.
#pragma once

#include "ir/Name.h"

namespace chrconf {

/// Wide enough for every `int64_t` and every `uint64_t`.
__extension__ using Int = __int128;

std::string toString(Int Value);

enum class TypeKind : uint8_t {
  Term,    ///< Finite trees over an open signature, with scalars among the leaves.
  Integer, ///< Signed ones are mathematical, unsigned ones wrap. An enum is its underlying type.
  Bool,
  Float,  ///< IEEE 754, of 32 or 64 bits.
  Number, ///< A Prolog number: an integer or a double. 1 and 1.0 are `Eq`, but not `Same`.
  String,
  Opaque, ///< A user's type, or one that is not modelled. Its equality is known.
};

struct Type {
  TypeKind Kind = TypeKind::Term;
  uint8_t Bits = 0;   ///< 0 for Prolog's unbounded integers.
  bool Signed = true; ///< For an opaque type, false marks one that is `ordered`.
  Name Spelling;      ///< The C++ name of an enum or an opaque type; empty otherwise.

  static Type term() { return {}; }
  static Type integer(uint8_t Bits = 0, bool Signed = true) {
    return {TypeKind::Integer, Bits, Signed, {}};
  }
  static Type enumeration(Name Spelling, uint8_t Bits, bool Signed) {
    return {TypeKind::Integer, Bits, Signed, Spelling};
  }
  static Type boolean() { return {TypeKind::Bool, 0, true, {}}; }
  static Type floating(uint8_t Bits = 64) { return {TypeKind::Float, Bits, true, {}}; }
  static Type number() { return {TypeKind::Number, 0, true, {}}; }
  static Type string() { return {TypeKind::String, 0, true, {}}; }
  static Type opaque(Name Spelling) { return {TypeKind::Opaque, 0, true, Spelling}; }
  /// An opaque type, as the domain of an operation that rests on its `<` being a total order.
  static Type ordered(Name Spelling) { return {TypeKind::Opaque, 0, false, Spelling}; }

  bool is(TypeKind K) const { return Kind == K; }
  bool isScalar() const { return Kind != TypeKind::Term; }
  bool isUnsigned() const { return Kind == TypeKind::Integer && !Signed; }
  bool isOrderedOpaque() const { return Kind == TypeKind::Opaque && !Signed; }

  /// Whether an integer type can hold \p Value.
  bool fits(Int Value) const;
  /// \p Value reduced into the range of a bounded integer type.
  Int wrap(Int Value) const;
  /// Whether every value of \p Other is a value of this type.
  bool includes(const Type &Other) const;
  /// Whether the two types have a value in common.
  bool overlaps(const Type &Other) const;

  friend bool operator==(const Type &, const Type &) = default;
};

} // namespace chrconf
