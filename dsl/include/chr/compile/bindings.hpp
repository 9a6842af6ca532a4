// The variables of a rule as C++ objects. While heads are matched they refer into the store; for
// the body, those that it uses are copied out.
#pragma once

#include "plan.hpp"

namespace chr::detail {

struct unused {};

/// Refers to a non-scalar value. It is null if computing the value did not succeed.
template <class T>
struct borrowed {
  const T *value = nullptr;
};

/// Owns a non-scalar value. It is empty if computing the value did not succeed.
template <class T>
struct computed_value {
  std::optional<T> value;
};

template <class T>
CHR_DETAIL_INLINE const T &peek(const T &value) {
  return value; // NOLINT(bugprone-return-const-ref-from-parameter): used within one expression.
}
template <class T>
CHR_DETAIL_INLINE const T &peek(const borrowed<T> &held) {
  return *held.value;
}
template <class T>
CHR_DETAIL_INLINE const T &peek(const computed_value<T> &held) {
  return *held.value;
}

/// As `peek`, but it may move.
template <class T>
CHR_DETAIL_INLINE T &&take(T &value) {
  return std::move(value);
}
template <class T>
CHR_DETAIL_INLINE const T &take(borrowed<T> &held) {
  return *held.value;
}
template <class T>
CHR_DETAIL_INLINE T &&take(computed_value<T> &held) {
  return std::move(*held.value);
}

template <class Slot, class Value>
CHR_DETAIL_INLINE void assign(Slot &slot, const Value &value) {
  if constexpr (is_word<Slot>)
    slot = Slot(static_cast<const word &>(value));
  else if constexpr (scalar<Slot>)
    slot = static_cast<Slot>(value);
}
template <class T>
CHR_DETAIL_INLINE void assign(borrowed<T> &slot, const T &value) {
  slot.value = &value;
}
template <class T, class Value>
CHR_DETAIL_INLINE void assign(computed_value<T> &slot, const Value &value) {
  slot.value.emplace(value);
}

struct variable_entry {
  unsigned at = 0;       ///< The index of one node at which it occurs.
  unsigned in_match = 0; ///< How often it occurs in the heads and the guard.
  bool in_head = false;
  bool in_body = false;
};

template <unsigned Capacity>
struct variable_list {
  variable_entry entries[Capacity]{};
  unsigned count = 0;

  constexpr variable_list(const node *root, unsigned rule) {
    for (unsigned part = rule + 1; part != rule + root[rule].size; part += root[part].size)
      for (unsigned at = part; at != part + root[part].size; ++at)
        if (root[at].what == kind::variable)
          add(static_cast<unsigned>(root[at].bits), at, root[part].what);
  }

private:
  constexpr void add(unsigned number, unsigned at, kind part) {
    variable_entry &entry = entries[number];
    entry = {at, entry.in_match + (part != kind::body ? 1 : 0),
             entry.in_head || part == kind::kept || part == kind::removed,
             entry.in_body || part == kind::body};
    count = number >= count ? number + 1 : count;
  }
};

template <class Plan, unsigned R>
inline constexpr variable_list<node_at<Plan, rule_at<Plan, R>.at>.size> variables_of{
    Plan::nodes, rule_at<Plan, R>.at};

/// Whether the value of a node is held as a term.
constexpr bool is_term_node(const node &at) {
  return (at.what == kind::variable && !at.ground) || identical(result_of(at), term_type);
}

template <class T, bool AsTerm, bool Owns>
using slot_t =
    std::conditional_t<AsTerm, std::conditional_t<Owns, owned, word>,
                       std::conditional_t<scalar<T>, T,
                                          std::conditional_t<Owns, computed_value<storage_t<T>>,
                                                             borrowed<storage_t<T>>>>>;

template <class Plan, unsigned R, unsigned V>
struct variable_slots {
  static constexpr variable_entry entry = variables_of<Plan, R>.entries[V];
  static constexpr bool as_term = is_term_node(Plan::nodes[entry.at]);
  static constexpr bool is_matched = entry.in_match > (entry.in_body ? 0 : 1);
  using type = type_at<Plan, entry.at>;
  using in_match = std::conditional_t<is_matched, slot_t<type, as_term, !entry.in_head>, unused>;
  using in_body = std::conditional_t<entry.in_body, slot_t<type, as_term, true>, unused>;
};

template <class To, class From>
CHR_DETAIL_INLINE To copy_for_body(const From &from) {
  To to{};
  if constexpr (!std::is_same_v<From, unused>)
    assign(to, peek(from));
  return to;
}

template <class Plan, unsigned R, class Variables = up_to<variables_of<Plan, R>.count>>
struct bindings;
template <class Plan, unsigned R, unsigned... V>
struct bindings<Plan, R, indices<V...>> {
  using of_match = record<typename variable_slots<Plan, R, V>::in_match...>;
  using of_body = record<typename variable_slots<Plan, R, V>::in_body...>;

  CHR_DETAIL_INLINE static of_body for_body([[maybe_unused]] const of_match &matched) {
    return {{copy_for_body<typename variable_slots<Plan, R, V>::in_body>(field<V>(matched))}...};
  }
};

} // namespace chr::detail
