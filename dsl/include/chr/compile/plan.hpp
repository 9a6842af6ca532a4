// All that the engine knows of a program at compile time. Each part is a separate constant, so that
// none comes near a compiler's limit on constant evaluation.
#pragma once

#include "join.hpp"

namespace chr::detail {

/// With \p Checked, queries are checked against the program's invariants.
template <const auto &Program, bool Checked>
struct plan {
  static constexpr const auto &program = Program;
  static constexpr const node *nodes = Program.nodes;
  static constexpr size_bounds size = measure_program(Program.nodes);
  static constexpr program_numbering<size.modules, size.rules, size.atoms> numbered{Program,
                                                                                    Checked};
  using join_type = join<size.most_heads, size.largest_rule>;
};

template <class Plan, unsigned N>
inline constexpr node node_at = Plan::nodes[N];
template <class Plan, unsigned R>
inline constexpr rule_entry rule_at = Plan::numbered.rules[R];
template <class Plan, unsigned H>
inline constexpr head_entry head_at = Plan::numbered.heads[H];

template <class Plan, unsigned N, unsigned Index>
inline constexpr unsigned child = N + child_offset(Plan::nodes + N, Index);

template <class Plan, unsigned N>
inline constexpr unsigned arity_at = Plan::nodes[N].sym->arity;
/// The numbers of the arguments of a node with a symbol.
template <class Plan, unsigned N>
using argument_numbers = up_to<arity_at<Plan, N>>;

/// The declared type of a node's value, or of the operands of a condition.
template <class Plan, unsigned N>
using type_at = described_t<node_at<Plan, N>.value>;
template <class Plan, unsigned N>
using symbol_at = described_t<node_at<Plan, N>.sym>;
template <class Plan, unsigned C>
using constraint_at = described_t<Plan::numbered.constraints[C]>;

template <class Plan, unsigned H>
inline constexpr typename Plan::join_type
    join_at = join_planner<Plan::size.most_heads, Plan::size.largest_rule>(
                  Plan::nodes, rule_at<Plan, head_at<Plan, H>.rule>, Plan::numbered.heads)
                  .plan(H - rule_at<Plan, head_at<Plan, H>.rule>.first_head);

template <class Plan, class Heads = up_to<Plan::numbered.head_count>>
struct all_joins;
template <class Plan, unsigned... H>
struct all_joins<Plan, indices<H...>> {
  static constexpr const typename Plan::join_type *by_head[sizeof...(H) + 1] = {
      &join_at<Plan, H>..., nullptr};
};

/// The ways in which rules look for the atoms of one constraint.
template <unsigned Capacity>
struct access_paths {
  key_mask masks[Capacity]{};
  unsigned count = 0;
  bool scanned = false;

  constexpr unsigned index_of(key_mask mask) const {
    unsigned index = 0;
    while (index != count && masks[index] != mask)
      ++index;
    return index;
  }
};

template <class Plan, unsigned C>
constexpr auto find_paths() {
  constexpr unsigned begin = Plan::numbered.starts[2 * C];
  constexpr unsigned end = Plan::numbered.starts[2 * C + 2];
  access_paths<(end - begin) * (Plan::size.most_heads - 1) + 1> found;
  for (unsigned i = begin; i != end; ++i) {
    const unsigned sought = Plan::numbered.occurrences[i];
    const rule_entry &rule = Plan::numbered.rules[Plan::numbered.heads[sought].rule];
    for (unsigned active = 0; active != rule.heads; ++active) {
      const auto &search = *all_joins<Plan>::by_head[rule.first_head + active];
      for (unsigned level = 1; level != rule.heads; ++level) {
        if (rule.first_head + search.head[level] != sought)
          continue;
        if (search.mask[level] == 0)
          found.scanned = true;
        else if (found.index_of(search.mask[level]) == found.count)
          found.masks[found.count++] = search.mask[level];
      }
    }
  }
  return found;
}

template <class Plan, unsigned C>
inline constexpr auto paths_to = find_paths<Plan, C>();

template <class... Ps>
record<argument_t<Ps>...> arguments_for(type_list<Ps...>);

template <class Plan, unsigned C>
using arguments_at = decltype(arguments_for(typename constraint_at<Plan, C>::parameters{}));

template <class Plan, unsigned C, class Indexes = up_to<paths_to<Plan, C>.count>>
struct table_for;
template <class Plan, unsigned C, unsigned... Index>
struct table_for<Plan, C, indices<Index...>> {
  using type = typed_table<arguments_at<Plan, C>, paths_to<Plan, C>.scanned,
                           paths_to<Plan, C>.masks[Index]...>;
};

/// Whether an atom of a constraint can hold an unbound variable.
constexpr bool may_hold_unbound(const layout::symbol &constraint) {
  for (unsigned i = 0; i != constraint.arity; ++i)
    if (!constraint.parameters[i].ground)
      return true;
  return false;
}

/// Whether a binding can make a rule match atoms that it has already fired on.
template <class Plan, unsigned R>
constexpr bool may_match_again() {
  for (unsigned i = 0; i != rule_at<Plan, R>.heads; ++i)
    if (may_hold_unbound(
            *Plan::nodes[Plan::numbered.heads[rule_at<Plan, R>.first_head + i].at].sym))
      return true;
  return false;
}

template <class Plan, unsigned R>
inline constexpr auto
    goals_of = conjuncts<node_at<Plan, rule_at<Plan, R>.at>.size>(Plan::nodes, rule_at<Plan, R>.at,
                                                                  kind::body);

} // namespace chr::detail
