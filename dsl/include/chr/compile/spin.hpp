// Rules that only replace the active atom by another of its constraint. While they fire, the store
// stays as it is, so they get a loop that calls nothing and writes no memory.
#pragma once

#include "body.hpp"
#include "search.hpp"

namespace chr::detail {

/// Whether the rule of a head removes it, and ends in an atom of the same constraint. With
/// \p alone, it must do nothing else.
template <class Plan>
constexpr bool loops(unsigned head, bool alone = false) {
  const head_entry &entry = Plan::parts.heads[head];
  const rule_entry &rule = Plan::parts.rules[entry.rule];
  const auto goals = conjuncts<Plan::size.largest_rule>(Plan::nodes, rule.at, kind::body);
  if (head - rule.first_head >= rule.removed || goals.size == 0)
    return false;
  const node &last = Plan::nodes[goals.at[goals.size - 1]];
  return last.what == kind::atom && identical(last.sym, Plan::nodes[entry.at].sym) &&
         (!alone || (goals.size == 1 && rule.removed == 1));
}

/// How many occurrences of \p constraint there are up to the last such rule among its first eight.
template <class Plan>
constexpr unsigned spin_length(unsigned constraint) {
  const unsigned start = Plan::parts.starts[2 * constraint];
  unsigned length = 0;
  for (unsigned i = 0; i != 8 && start + i != Plan::parts.starts[2 * constraint + 1]; ++i)
    if (loops<Plan>(Plan::parts.occurrences[start + i], true))
      length = i + 1;
  return length;
}

template <class Plan, unsigned C, class Arguments = arguments_at<Plan, C>,
          class Occurrences = up_to<spin_length<Plan>(C)>>
struct spinner;

template <class Plan, unsigned C, class... Slots, unsigned... I>
struct spinner<Plan, C, layout::bundle<Slots...>, indices<I...>> {
  using arguments_type = layout::bundle<Slots...>;
  static constexpr bool applies = sizeof...(I) != 0 && (scalar<decltype(Slots::objects)> && ...);

  /// Fires them on an atom that is not stored, until another rule or the step limit has its turn.
  [[gnu::noinline]] static arguments_type run(machine<Plan> &on, arguments_type arguments) {
    std::int64_t fuel = on.fuel;
    for (flow result = flow::again; fuel > 0; --fuel) {
      static_cast<void>(
          (((result = occurrence<Plan::parts.occurrences[Plan::parts.starts[2 * C] + I]>(
                 on, arguments)) == flow::next) &&
           ...));
      if (result != flow::again)
        break;
    }
    on.fuel = fuel;
    return arguments;
  }

private:
  template <unsigned H>
  CHR_DETAIL_INLINE static flow occurrence(machine<Plan> &on, arguments_type &arguments) {
    using finder = search<Plan, H, false>;
    finder found{on};
    found.slots[finder::active] = no_slot;
    if (!found.find(arguments, restart::afresh, [] { return true; }))
      return flow::next;
    if constexpr (loops<Plan>(H, true)) {
      auto variables = bindings<Plan, finder::rule_number>::for_body(found.variables);
      return body<Plan, finder::rule_number>::run_into(on, variables, 0, arguments);
    } else {
      return flow::done;
    }
  }
};

} // namespace chr::detail
