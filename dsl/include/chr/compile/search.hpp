// The search of one occurrence for partners, as nested loops over the levels of its join.
#pragma once

#include "../engine/scan.hpp"
#include "evaluate.hpp"
#include "machine.hpp"

namespace chr::detail {

/// With \p Resumable, it leaves cursors from which the next match can be found.
template <class Plan, unsigned H, bool Resumable>
struct search {
  static constexpr unsigned rule_number = head_at<Plan, H>.rule;
  static constexpr rule_entry rule = rule_at<Plan, rule_number>;
  static constexpr unsigned constraint = head_at<Plan, H>.constraint;
  static constexpr unsigned active = H - rule.first_head;
  using variables_type = typename bindings<Plan, rule_number>::of_match;

  machine<Plan> &on;
  /// Of each head. That of the active atom is the caller's to set, and may be `no_slot`.
  u32 slots[rule.heads]{};
  cursor cursors[Resumable ? rule.heads : 1]{};
  variables_type variables{};

  /// Finds a match that \p accept agrees to. It holds until the store changes.
  template <class Accept>
  CHR_DETAIL_INLINE bool find(const arguments_at<Plan, constraint> &arguments, restart how,
                              const Accept &accept) {
    if (rule.heads == 1 && how == restart::after_cursors)
      return false;
    return has_candidates(up_to<rule.heads>{}) && enter<0>(arguments) && descend<1>(how, accept);
  }

  static constexpr bool binds(unsigned at) { return join_at<Plan, H>.binds[at - rule.at]; }

private:
  using evaluation = evaluator<Plan, variables_type>;

  template <unsigned Level>
  static constexpr unsigned head = join_at<Plan, H>.head[Level];
  template <unsigned Level>
  static constexpr head_entry entry = head_at<Plan, rule.first_head + head<Level>>;
  template <unsigned Level>
  using parameters = typename constraint_at<Plan, entry<Level>.constraint>::parameters;
  template <unsigned Level>
  using numbers = argument_numbers<Plan, entry<Level>.at>;

  template <unsigned Level>
  CHR_DETAIL_INLINE auto &table_at() const {
    return on.template table_at<entry<Level>.constraint>();
  }

  /// A sweep of the first partner finds an empty table as quickly by itself.
  template <unsigned... Level>
  CHR_DETAIL_INLINE bool has_candidates(indices<Level...> /*all*/) const {
    constexpr unsigned first =
        rule.heads == 2 && join_at<Plan, H>.mask[rule.heads - 1] == 0 ? 2 : 1;
    return ((Level < first || table_at<Level>().size != 0) && ...);
  }

  template <unsigned Level, class Arguments>
  CHR_DETAIL_INLINE bool enter(const Arguments &arguments) {
    return match_head<entry<Level>.at>(arguments, parameters<Level>{}, numbers<Level>{}) &&
           passes_tests<Level>(up_to<join_at<Plan, H>.tests.size>{});
  }

  template <unsigned Atom, class Arguments, class... Ps, unsigned... I>
  CHR_DETAIL_INLINE bool match_head([[maybe_unused]] const Arguments &arguments,
                                    type_list<Ps...> /*parameters*/, indices<I...> /*all*/) {
    [[maybe_unused]] evaluation with{on, variables};
    return (with.template match<child<Plan, Atom, I>, value_t<Ps>, search>(field<I>(arguments)) &&
            ...);
  }

  template <unsigned Level, unsigned... I>
  CHR_DETAIL_INLINE bool passes_tests(indices<I...> /*all*/) {
    return (passes<join_at<Plan, H>.tests.at[I], join_at<Plan, H>.test_level[I] == Level>() && ...);
  }

  template <unsigned N, bool Due>
  CHR_DETAIL_INLINE bool passes() {
    if constexpr (Due)
      return evaluation{on, variables}.template test<N, false>() == outcome::yes;
    else
      return true;
  }

  /// One atom cannot match two heads.
  template <unsigned Level, unsigned... Earlier>
  CHR_DETAIL_INLINE bool is_taken(u32 slot, indices<Earlier...> /*levels*/) const {
    return (
        (entry<Earlier>.constraint == entry<Level>.constraint && slots[head<Earlier>] == slot) ||
        ...);
  }

  /// If a key cannot be computed, the guard that gives it rejects whatever is found.
  template <unsigned Argument, class P, bool IsKey>
  CHR_DETAIL_INLINE u64 add_key(u64 hash) {
    if constexpr (IsKey) {
      constexpr key_source key = join_at<Plan, H>.key[Argument - rule.at];
      using T = value_t<P>;
      const auto value = evaluation{on, variables}.template operand<key.at, T>();
      if constexpr (key.at != Argument)
        return mix(hash, hash_value(static_cast<T>(static_cast<u64>(value) - key.offset)));
      else if constexpr (handle<P> && !is_word<decltype(value)> && term_integer<plain_t<T>>)
        return mix(hash, cached_hash(make_value<T>(value)));
      else
        return mix(hash, hash_argument(peek(value)));
    } else {
      return hash;
    }
  }

  template <unsigned Level, class... Ps, unsigned... I>
  CHR_DETAIL_INLINE auto candidates(type_list<Ps...> /*parameters*/, indices<I...> /*all*/) {
    constexpr key_mask mask = join_at<Plan, H>.mask[Level];
    if constexpr (mask == 0) {
      return sweep(table_at<Level>());
    } else {
      constexpr unsigned index = paths_to<Plan, entry<Level>.constraint>.index_of(mask);
      u64 hash = 0;
      ((hash = add_key<child<Plan, entry<Level>.at, I>, Ps, is_key(mask, I)>(hash)), ...);
      return probe(table_at<Level>(), index, fold_hash(hash));
    }
  }

  template <unsigned Level, class Accept>
  CHR_DETAIL_INLINE bool descend([[maybe_unused]] restart how, const Accept &accept) {
    if constexpr (Level == rule.heads) {
      return accept();
    } else {
      auto scan = candidates<Level>(parameters<Level>{}, numbers<Level>{});
      if constexpr (Resumable) {
        if (how != restart::afresh && !scan.seek(cursors[Level]))
          how = restart::afresh;
        else if (how == restart::after_cursors && Level + 1 == rule.heads)
          scan.advance();
      }
      const auto stored = table_at<Level>().contents();
      for (; !scan.done(); scan.advance(), how = restart::afresh) {
        const u32 slot = scan.slot();
        if (scan.at_hole() || is_taken<Level>(slot, up_to<Level>{}) || !enter<Level>(*stored[slot]))
          continue;
        slots[head<Level>] = slot;
        if (descend<Level + 1>(how, accept)) {
          if constexpr (Resumable)
            cursors[Level] = scan.place();
          return true;
        }
      }
      return false;
    }
  }
};

} // namespace chr::detail
