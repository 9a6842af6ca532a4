// `chr::program`: rules, modules and hints, joined into one checked value.
#pragma once

#include "inputs.hpp"
#include "members.hpp"

namespace chr {

template <unsigned Size, class Objects>
struct program;

namespace detail {

template <class T>
inline constexpr fault member_fault = sort_of<T>() == sort::member          ? fault::none
                                      : sort_of<T>() == sort::headless_rule ? fault::no_head
                                      : sort_of<T>() == sort::query         ? fault::no_result
                                                                            : fault::not_a_member;
template <unsigned Size, class Objects>
inline constexpr fault member_fault<program<Size, Objects>> = fault::none;

/// `T` if it is a valid member, and otherwise a placeholder.
template <class T>
using member_t = std::conditional_t<member_fault<T> == fault::none, T, fragment<sort::member, 1>>;

template <class T>
constexpr const member_t<T> &as_member([[maybe_unused]] const T &member) {
  if constexpr (member_fault<T> == fault::none)
    return member; // NOLINT(bugprone-return-const-ref-from-parameter): for one expression.
  else
    return assume_confluent;
}

constexpr unsigned greatest(std::initializer_list<unsigned> values) {
  unsigned result = 1;
  // NOLINTNEXTLINE(modernize-loop-convert): a range-based loop takes more steps to evaluate.
  for (const unsigned *at = values.begin(), *end = values.end(); at != end; ++at)
    result = *at > result ? *at : result;
  return result;
}

template <class T>
inline constexpr unsigned rule_size = member_t<T>::size;
template <unsigned Size, class Objects>
inline constexpr unsigned rule_size<program<Size, Objects>> = 1;

template <unsigned Size, unsigned Members, unsigned LargestRule>
constexpr void check_program(node *root) {
  variable_state scratch[LargestRule]{};
  bool names_inputs = false;
  for (node *at = root + 1; at != root + Size; at += at->size)
    if (at->what == kind::rule || at->what == kind::never)
      rule_typer(at, scratch).run();
    else if (at->what == kind::example || at->what == kind::facts || at->what == kind::commands)
      names_inputs = true;
  unsigned rules[2 * Members + 1]{};
  linker(root, rules, 2 * Members + 1).link_rules();
  unsigned symbols[Size]{};
  linker(root, symbols, Size).check_symbols();
  if (names_inputs) {
    const node *listed[Size]{};
    check_inputs(root, linker(root, symbols, Size), listed);
    for (node *at = root + 1; at != root + Size; at += at->size)
      if (at->what == kind::example)
        check_example(at, scratch);
  }
}

} // namespace detail

/// A set of rules. Its template arguments are deduced; layout.hpp defines its value.
template <unsigned Size, class Objects>
struct program {
  static constexpr unsigned size = Size;

  unsigned layout_version = layout::version;
  layout::node nodes[Size];
  Objects objects;

  template <class... Members>
  constexpr program(const Members &...members)
      : nodes{{layout::kind::program, Size}},
        objects(detail::gather_objects(detail::as_member(members)...)) {
    using namespace detail;
    constexpr fault found = first_fault({member_fault<Members>...});
    report<found>();
    node *out = nodes + 1;
    [[maybe_unused]] const node *const ends[] = {
        out, (out = copy_nodes(out, as_member(members).nodes, member_t<Members>::size))...};
    if constexpr (found == fault::none)
      check_program<Size, sizeof...(Members), greatest({rule_size<Members>...})>(nodes);
  }
};

template <class... Members>
program(const Members &...) -> program<1 + detail::sum({detail::member_t<Members>::size...}),
                                       detail::objects_t<detail::member_t<Members>...>>;

} // namespace chr
