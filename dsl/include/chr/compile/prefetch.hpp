// In a large store most time goes to waiting for memory. So a body starts to fetch the partners of
// its later atoms before it runs the first.
#pragma once

#include "bindings.hpp"
#include "machine.hpp"

namespace chr::detail {

/// Prefetches the first partner that the body atom `N` will look up at its occurrence `H`.
template <class Plan, unsigned N, unsigned H, class Bindings>
CHR_DETAIL_INLINE void prefetch_partner([[maybe_unused]] machine<Plan> &on,
                                        [[maybe_unused]] const Bindings &variables) {
  if constexpr (join_at<Plan, H>.key_parameter != 0) {
    constexpr node key = node_at<Plan, child<Plan, N, join_at<Plan, H>.key_parameter - 1>>;
    if constexpr (key.what == kind::variable && key.ground &&
                  key.value->what == category::integer) {
      constexpr unsigned first = rule_at<Plan, head_at<Plan, H>.rule>.first_head;
      constexpr unsigned partner = head_at<Plan, first + join_at<Plan, H>.head[1]>.constraint;
      constexpr unsigned index = paths_to<Plan, partner>.index_of(join_at<Plan, H>.mask[1]);
      on.template table_at<partner>().indexes[index].prefetch(
          fold_hash(hash_value(field<key.bits>(variables))));
    }
  }
}

template <class Plan, unsigned N, unsigned Start, class Bindings, unsigned... I>
CHR_DETAIL_INLINE void prefetch_partners([[maybe_unused]] machine<Plan> &on,
                                         [[maybe_unused]] const Bindings &variables,
                                         indices<I...> /*occurrences*/) {
  (prefetch_partner<Plan, N, Plan::numbered.occurrences[Start + I]>(on, variables), ...);
}

/// If the goal `N` is an atom, prefetches the partners for its first two occurrences.
template <class Plan, unsigned N, class Bindings>
CHR_DETAIL_INLINE void prefetch_goal([[maybe_unused]] machine<Plan> &on,
                                     [[maybe_unused]] const Bindings &variables) {
  if constexpr (node_at<Plan, N>.what == kind::atom) {
    constexpr unsigned constraint = Plan::numbered.number_of(node_at<Plan, N>.sym);
    constexpr unsigned start = Plan::numbered.starts[2 * constraint];
    constexpr unsigned count = Plan::numbered.starts[2 * constraint + 1] - start;
    prefetch_partners<Plan, N, start>(on, variables, up_to<(count < 2 ? count : 2)>{});
  }
}

} // namespace chr::detail
