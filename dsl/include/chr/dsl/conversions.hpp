// Which types of values convert to which, decided on their descriptors.
#pragma once

#include "describe.hpp"

namespace chr::detail {

using type_ref = const layout::type *;

inline constexpr type_ref term_type = type_ptr<term>;
inline constexpr type_ref bool_type = type_ptr<bool>;
inline constexpr type_ref ranked_types[] = {term_type,
                                            type_ptr<std::int32_t>,
                                            type_ptr<std::uint32_t>,
                                            type_ptr<std::int64_t>,
                                            type_ptr<std::uint64_t>,
                                            type_ptr<float>,
                                            type_ptr<double>};

constexpr bool is_number(type_ref type) { return type->promoted != rank::none; }

/// The result of the usual arithmetic conversions.
constexpr type_ref common_number(type_ref a, type_ref b) {
  return ranked_types[static_cast<int>(a->promoted < b->promoted ? b->promoted : a->promoted)];
}

/// Whether \p outer can hold each value of \p inner unchanged.
constexpr bool includes(type_ref outer, type_ref inner) {
  return identical(outer, inner) ||
         (outer->what == category::string && inner->what == category::string) ||
         (inner->what == category::integer &&
          (outer->what == category::integer || outer->what == category::term) &&
          (outer->is_signed == inner->is_signed ? outer->bits >= inner->bits
                                                : outer->is_signed && outer->bits > inner->bits));
}

/// Whether an unbound variable of type \p inner can stand where one of \p outer does.
constexpr bool shares_variables(type_ref outer, type_ref inner) {
  return identical(outer, inner) ||
         (inner->what == category::integer && includes(outer, inner) && includes(term_type, outer));
}

/// Whether a value converts implicitly. It does as in C++, but never from floating to integer.
constexpr bool converts(type_ref from, type_ref to) {
  return identical(from, to) || (from->what == category::string && to->what == category::string) ||
         (to->what == category::term && from->what == category::integer) ||
         (to->what == category::floating && is_number(from)) ||
         (to->what == category::integer && is_number(from) && from->what != category::floating);
}

/// Whether the integer constant \p constant is a value of the integer or term type \p to.
constexpr bool fits(const node &constant, type_ref to) {
  const unsigned long long greatest = ~0ULL >> (64U - to->bits + (to->is_signed ? 1U : 0U));
  const bool negative = constant.value->is_signed && (constant.bits >> 63U) != 0;
  return negative ? to->is_signed && ~constant.bits <= greatest : constant.bits <= greatest;
}

/// The type of the value of a node that has been typed.
constexpr type_ref result_of(const node &at) {
  return CHR_DETAIL_TRAITS(at.what).is_condition ? bool_type : at.value;
}

} // namespace chr::detail
