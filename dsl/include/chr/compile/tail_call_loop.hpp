// A fast loop for rules that only replace the active atom by another of the same constraint. The
// store does not change while they fire, so the loop calls nothing and writes no memory.
#pragma once

#include "body.hpp"
#include "search.hpp"

namespace chr::detail {

/// Whether the rule of a head removes it, and ends in an atom of the same constraint. With
/// \p alone, the rule must also remove no other atom and have no other goal.
template <class Plan>
constexpr bool is_tail_recursive(unsigned head, bool alone = false) {
  const head_entry &entry = Plan::numbered.heads[head];
  const rule_entry &rule = Plan::numbered.rules[entry.rule];
  const auto goals = conjuncts<Plan::size.largest_rule>(Plan::nodes, rule.at, kind::body);
  if (head - rule.first_head >= rule.removed || goals.size == 0)
    return false;
  const node &last = Plan::nodes[goals.at[goals.size - 1]];
  return last.what == kind::atom && identical(last.sym, Plan::nodes[entry.at].sym) &&
         (!alone || (goals.size == 1 && rule.removed == 1));
}

/// How many occurrences of \p constraint the loop covers: those up to the last one, among the first
/// eight, whose rule only replaces the active atom.
template <class Plan>
constexpr unsigned tail_call_loop_length(unsigned constraint) {
  const unsigned start = Plan::numbered.starts[2 * constraint];
  unsigned length = 0;
  for (unsigned i = 0; i != 8 && start + i != Plan::numbered.starts[2 * constraint + 1]; ++i)
    if (is_tail_recursive<Plan>(Plan::numbered.occurrences[start + i], true))
      length = i + 1;
  return length;
}

template <class Plan, unsigned C, class Arguments = arguments_at<Plan, C>,
          class Occurrences = up_to<tail_call_loop_length<Plan>(C)>>
struct tail_call_loop;

template <class Plan, unsigned C, class... Slots, unsigned... I>
struct tail_call_loop<Plan, C, layout::bundle<Slots...>, indices<I...>> {
  using arguments_type = layout::bundle<Slots...>;
  static constexpr bool applies = sizeof...(I) != 0 && (scalar<decltype(Slots::objects)> && ...);

  /// Fires such rules on an atom that is not stored, until another kind of rule matches, none
  /// matches, or the step limit is reached. Returns the atom's last arguments.
  [[gnu::noinline]] static arguments_type run(machine<Plan> &on, arguments_type arguments) {
    std::int64_t fuel = on.fuel;
    for (flow result = flow::again; fuel > 0; --fuel) {
      static_cast<void>(
          (((result = occurrence<Plan::numbered.occurrences[Plan::numbered.starts[2 * C] + I]>(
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
    using search_type = search<Plan, H, false>;
    search_type found{on};
    found.slots[search_type::active] = no_slot;
    if (!found.find(arguments, restart::from_start, [] { return true; }))
      return flow::next;
    if constexpr (is_tail_recursive<Plan>(H, true)) {
      auto variables = bindings<Plan, search_type::rule_number>::for_body(found.variables);
      return body<Plan, search_type::rule_number>::run_into(on, variables, 0, arguments);
    } else {
      return flow::done;
    }
  }
};

} // namespace chr::detail
