// The abstract semantics, which the checker reasons about: any applicable rule may fire next.
#pragma once

#include "activation.hpp"

namespace chr::detail {

/// Picks a rule, then an atom for its first head, then one of the matches with that atom. Each
/// match can be picked, and a seed gives the same choices on every platform.
template <class Plan, class Rules = up_to<Plan::numbered.rule_count>>
class shuffler;

template <class Plan, unsigned... Rules>
class shuffler<Plan, indices<Rules...>> final : public frame {
public:
  explicit shuffler(u64 seed) : state_(mix(0, seed)) {}

  flow run(runtime &on) override {
    static constexpr flow (shuffler::*attempts[])(machine<Plan> &) = {&shuffler::attempt<Rules>...,
                                                                      nullptr};
    for (std::size_t left = sizeof...(Rules); left != 0; --left) {
      swap_values(order_[random_below(left)], order_[left - 1]);
      const flow result = (this->*attempts[order_[left - 1]])(static_cast<machine<Plan> &>(on));
      if (result != flow::next)
        return result;
    }
    return flow::next;
  }

private:
  std::size_t random_below(u64 bound) {
    state_ += 0xD1B54A32D192ED03ULL;
    return static_cast<std::size_t>((mix(0, mix(0, state_)) >> 8U) % bound);
  }

  template <unsigned R>
  flow attempt([[maybe_unused]] machine<Plan> &on) {
    if constexpr (!rule_at<Plan, R>.is_invariant) {
      using search_type = search<Plan, rule_at<Plan, R>.first_head, false>;
      const table &atoms = on.template table_at<search_type::constraint>();
      const std::size_t start = atoms.size == 0 ? 0 : random_below(atoms.slots);
      for (std::size_t i = 0; i != atoms.slots && atoms.size != 0; ++i) {
        search_type found{on};
        found.slots[0] = static_cast<u32>((start + i) % atoms.slots);
        if (atoms.rows[found.slots[0]].stamp == 0)
          continue;
        if (const u64 matches = advance<R>(found, ~u64{0}); matches != 0) {
          advance<R>(found, random_below(matches) + 1);
          return fire<R>(on, found);
        }
      }
    }
    return flow::next;
  }

  /// Searches up to the match number \p wanted, counted from 1, and returns how many matches it has
  /// seen.
  template <unsigned R, class Search>
  static u64 advance(Search &found, u64 wanted) {
    u64 seen = 0;
    found.find(found.on.template table_at<Search::constraint>().at(found.slots[0]),
               restart::from_start, [&] {
                 return (Search::rule.removed != 0 ||
                         !firing<Plan, R>::is_recorded(found.on, found.slots)) &&
                        ++seen == wanted;
               });
    return seen;
  }

  template <unsigned R, class Search>
  static flow fire(machine<Plan> &on, const Search &found) {
    auto variables = bindings<Plan, R>::for_body(found.variables);
    if (--on.fuel < 0 && !on.try_count_step(R, found.slots))
      return flow::yielded;
    if (Search::rule.removed == 0)
      firing<Plan, R>::record(on, found.slots);
    firing<Plan, R>::template remove_heads<0>(on, found.slots);
    return body<Plan, R>::run(on, variables, 0);
  }

  u64 state_;
  unsigned order_[sizeof...(Rules) + 1]{Rules...};
};

} // namespace chr::detail
