// The refined operational semantics: an active atom tries its occurrences in order, for as long as
// it is in the store.
//
// An atom is stored late: only when a body could see it, or when its occurrences are exhausted.
#pragma once

#include "tail_call_loop.hpp"

namespace chr::detail {

/// What firing a rule does to its heads.
template <class Plan, unsigned R, class Heads = up_to<rule_at<Plan, R>.heads>>
struct firing;

template <class Plan, unsigned R, unsigned... I>
struct firing<Plan, R, indices<I...>> {
  static constexpr rule_entry rule = rule_at<Plan, R>;
  template <unsigned Head>
  static constexpr unsigned constraint = head_at<Plan, rule.first_head + Head>.constraint;

  /// Counts the firing as a step. Returns false if the step limit forbids it.
  CHR_DETAIL_INLINE static bool try_count_step(runtime &on, const u32 *slots) {
    // Passing a copy lets the search keep its own slots in registers.
    const u32 copy[] = {slots[I]...};
    return on.try_count_step(R, copy);
  }

  /// Erases the atoms that match removed heads. Only the head \p Active may have no slot, because
  /// the active atom may not be stored yet.
  template <unsigned Active>
  CHR_DETAIL_INLINE static void remove_heads(machine<Plan> &on, const u32 *slots) {
    ((I < rule.removed && (I != Active || __builtin_expect(slots[I] != no_slot, 0))
          ? on.template erase<constraint<I>>(slots[I])
          : void()),
     ...);
  }

  /// Whether a propagation rule has yet to fire on the stored atoms \p slots, of which \p active is
  /// the id of one. Without wake-ups each atom is active just once, so the rule fires when the
  /// newest of them is active. Only after a wake-up is the propagation history consulted. Atoms
  /// without variables are never woken, and need no history at all.
  CHR_DETAIL_INLINE static bool is_new_tuple(machine<Plan> &on, const u32 *slots, u64 active) {
    if (needs_history(on, slots) && on.has_woken_since(active))
      return !is_recorded(on, slots);
    return ((on.template table_at<constraint<I>>().row_at(slots[I]).id <= active) && ...);
  }

  CHR_DETAIL_INLINE static bool needs_history(machine<Plan> &on, const u32 *slots) {
    constexpr bool possible = may_match_again<Plan, R>();
    return possible && (on.template table_at<constraint<I>>().row_at(slots[I]).may_be_woken || ...);
  }

  static bool is_recorded(runtime &on, const u32 *slots) {
    return on.histories[rule.history].contains(slots);
  }

  static void record(runtime &on, const u32 *slots) {
    on.histories[rule.history].insert(slots, on.checkpoint_time());
  }
};

/// One run of an active atom of the constraint `C` through its occurrences.
template <class Plan, unsigned C>
class activation {
public:
  using arguments_type = arguments_at<Plan, C>;

  CHR_DETAIL_INLINE activation(machine<Plan> &on, arguments_type &&arguments, u32 slot,
                               unsigned depth)
      : on_(on),
        arguments_(std::move(arguments)), self_{slot != no_slot
                                                    ? on.template table_at<C>().row_at(slot).id
                                                    : 0,
                                                slot, C + 1},
        depth_(depth) {}

  CHR_DETAIL_INLINE flow run(const resumption *from) {

    flow result = flow::again;
    for (unsigned first = from != nullptr ? from->occurrence : 0; result == flow::again;
         first = 0, from = nullptr) {
      result = occurrences<0, count>(first, from);
      if constexpr (tail_call_loop<Plan, C>::applies)
        if (result == flow::again)
          arguments_ = tail_call_loop<Plan, C>::run(on_, arguments_);
    }
    if (result != flow::next)
      return result;
    if (self_.slot == no_slot)
      on_.template insert<C>(arguments_type(std::move(arguments_)));
    return flow::done;
  }

private:
  static constexpr unsigned start = Plan::numbered.starts[2 * C];
  static constexpr unsigned count = Plan::numbered.starts[2 * C + 1] - start;

  /// Tries the occurrences from `Begin` up to `End`, skipping those before \p first. It recurses on
  /// halves, since compilers limit the length of a fold.
  template <unsigned Begin, unsigned End>
  CHR_DETAIL_INLINE flow occurrences([[maybe_unused]] unsigned first,
                                     [[maybe_unused]] const resumption *from) {
    if constexpr (End - Begin > 1) {
      const flow result = occurrences<Begin, (Begin + End) / 2>(first, from);
      return result == flow::next ? occurrences<(Begin + End) / 2, End>(first, from) : result;
    } else if constexpr (Begin == End) {
      return flow::next;
    } else {
      constexpr unsigned head = Plan::numbered.occurrences[start + Begin];
      constexpr rule_entry rule = rule_at<Plan, head_at<Plan, head>.rule>;
      if (first > Begin)
        return flow::next;
      if constexpr (head - rule.first_head < rule.removed)
        return removed_occurrence<Begin, head>();
      else
        return kept_occurrence<Begin, head>(first == Begin ? from : nullptr);
    }
  }

  CHR_DETAIL_INLINE u32 store_self() {
    if (self_.slot == no_slot)
      self_ = on_.template insert<C>(arguments_type(arguments_));
    return self_.slot;
  }

  template <unsigned Number, unsigned H>
  CHR_DETAIL_INLINE flow removed_occurrence() {
    using search_type = search<Plan, H, false>;
    constexpr unsigned R = search_type::rule_number;
    search_type found{on_};
    found.slots[search_type::active] = self_.slot;
    if (!found.find(arguments_, restart::from_start, [] { return true; }))
      return flow::next;
    auto variables = bindings<Plan, R>::for_body(found.variables);
    if (--on_.fuel < 0) [[unlikely]] {
      found.slots[search_type::active] = store_self();
      if (!firing<Plan, R>::try_count_step(on_, found.slots))
        return on_.save_frame(self_, Number, restart::from_start, nullptr, 0);
    }
    firing<Plan, R>::template remove_heads<search_type::active>(on_, found.slots);
    if constexpr (is_tail_recursive<Plan>(H) && std::is_move_assignable_v<arguments_type>) {
      self_.slot = no_slot;
      return body<Plan, R>::run_into(on_, variables, depth_, arguments_);
    } else {
      return body<Plan, R>::run(on_, variables, depth_);
    }
  }

  template <unsigned Number, unsigned H>
  CHR_DETAIL_INLINE flow kept_occurrence(const resumption *from) {
    using search_type = search<Plan, H, true>;
    constexpr unsigned R = search_type::rule_number;
    constexpr unsigned heads = search_type::rule.heads;
    constexpr bool propagates = search_type::rule.removed == 0;
    search_type found{on_};
    restart how = restart::from_start;
    if (from != nullptr && from->how != restart::from_start) [[unlikely]] {
      how = from->how;
      __builtin_memcpy(found.cursors, from->cursors.data(), sizeof found.cursors);
    }
    const auto is_new_tuple = [&] {
      return !propagates || self_.slot == no_slot ||
             firing<Plan, R>::is_new_tuple(on_, found.slots, self_.id);
    };
    for (found.slots[search_type::active] = self_.slot; found.find(arguments_, how, is_new_tuple);
         how = restart::after_cursors) {
      auto variables = bindings<Plan, R>::for_body(found.variables);
      found.slots[search_type::active] = store_self();
      if (--on_.fuel < 0 && !firing<Plan, R>::try_count_step(on_, found.slots)) [[unlikely]]
        return on_.save_frame(self_, Number, restart::at_cursors, found.cursors, heads);
      firing<Plan, R>::template remove_heads<search_type::active>(on_, found.slots);
      if (propagates && firing<Plan, R>::needs_history(on_, found.slots))
        firing<Plan, R>::record(on_, found.slots);
      const flow result = body<Plan, R>::run(on_, variables, depth_);
      if (result == flow::failed || !on_.template table_at<C>().is_alive(self_.slot, self_.id))
        return result;
      if (result == flow::yielded) [[unlikely]]
        return on_.save_frame(self_, Number, restart::after_cursors, found.cursors, heads);
    }
    return flow::next;
  }

  machine<Plan> &on_;
  arguments_type arguments_;
  atom_ref self_;
  unsigned depth_;
};

template <class Plan, unsigned C>
flow run_atom(machine<Plan> &on, arguments_at<Plan, C> &&arguments, u32 slot, unsigned depth,
              const resumption *from) {
  return activation<Plan, C>(on, std::move(arguments), slot, depth).run(from);
}

} // namespace chr::detail
