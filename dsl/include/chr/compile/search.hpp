// The search of one occurrence for partners, as nested loops over the levels of its join.
#pragma once

#include "evaluate.hpp"
#include "machine.hpp"
#include <chr/engine/scan.hpp>

namespace chr::detail {

/// Whether a condition is `A % B == 0` in 32 bits. Such a test gets a fast path, because the
/// division would be most of a table scan's cost.
constexpr bool tests_divisibility(const node *at) {
  const node &zero = at[at->size - 1];
  return at->what == kind::equal && (at[1].what == kind::remainder || at[1].what == kind::modulo) &&
         at[1].value->bits == 32 && at->size == at[1].size + 2 && zero.what == kind::integer &&
         zero.bits == 0 && count_kind(at, at + at->size, kind::call) == 0;
}

/// The search for the partners of the occurrence `H`. With \p Resumable, it leaves cursors from
/// which the next match can be found.
template <class Plan, unsigned H, bool Resumable>
struct search {
  static constexpr unsigned rule_number = head_at<Plan, H>.rule;
  static constexpr rule_entry rule = rule_at<Plan, rule_number>;
  static constexpr unsigned constraint = head_at<Plan, H>.constraint;
  static constexpr unsigned active = H - rule.first_head;
  using variables_type = typename bindings<Plan, rule_number>::of_match;

  machine<Plan> &on;
  /// The slot of the atom that matches each head. The caller sets that of the active atom, which
  /// may be `no_slot`.
  u32 slots[rule.heads]{};
  cursor cursors[Resumable ? rule.heads : 1]{};
  variables_type variables{};
  fixed_divisor divisors[join_at<Plan, H>.tests.size + 1]{}; ///< By condition.

  /// Finds a match for which \p accept returns true. The match is valid until the store changes.
  template <class Accept>
  CHR_DETAIL_INLINE bool find(const arguments_at<Plan, constraint> &arguments, restart how,
                              const Accept &accept) {
    if (rule.heads == 1 && how == restart::after_cursors)
      return false;
    return has_candidates(up_to<rule.heads>{}) && matches_level<0>(arguments) &&
           descend<1>(how, accept);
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

  /// Whether no partner's table is empty. A sole partner that is found by a table scan is not
  /// tested, since the scan notices an empty table just as quickly.
  template <unsigned... Level>
  CHR_DETAIL_INLINE bool has_candidates(indices<Level...> /*all*/) const {
    constexpr unsigned first =
        rule.heads == 2 && join_at<Plan, H>.mask[rule.heads - 1] == 0 ? 2 : 1;
    return ((Level < first || table_at<Level>().size != 0) && ...);
  }

  template <unsigned Level, class Arguments>
  CHR_DETAIL_INLINE bool matches_level(const Arguments &arguments) {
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
    return (passes<Level, I>() && ...);
  }

  template <unsigned I>
  static constexpr unsigned test = join_at<Plan, H>.tests.at[I];

  template <unsigned Level, unsigned I>
  static constexpr bool is_scanned_division = Level != 0 &&
                                              join_at<Plan, H>.test_level[I] ==
                                                  Level &&join_at<Plan, H>.mask[Level] == 0 &&
                                              tests_divisibility(Plan::nodes + test<I>);

  /// Whether the condition `I` is such a test, with a divisor that stays the same throughout the
  /// scan.
  template <unsigned Level, unsigned I>
  static constexpr bool has_fixed_divisor() {
    if constexpr (is_scanned_division<Level, I>) {
      constexpr node divisor = node_at<Plan, child<Plan, test<I> + 1, 1>>;
      return divisor.what == kind::variable && join_at<Plan, H>.known[divisor.bits] <= Level;
    } else {
      return false;
    }
  }

  template <unsigned Division, unsigned Operand>
  CHR_DETAIL_INLINE static u32 magnitude_of(evaluation &with) {
    return magnitude(with.template read<child<Plan, Division, Operand>, type_at<Plan, Division>>());
  }

  template <unsigned Level, unsigned I>
  CHR_DETAIL_INLINE void fix_divisor() {
    if constexpr (has_fixed_divisor<Level, I>()) {
      evaluation with{on, variables};
      divisors[I] = fixed_divisor(magnitude_of<test<I> + 1, 1>(with));
    }
  }

  template <unsigned Level, unsigned... I>
  CHR_DETAIL_INLINE void fix_divisors(indices<I...> /*all*/) {
    (fix_divisor<Level, I>(), ...);
  }

  template <unsigned Level, unsigned I>
  CHR_DETAIL_INLINE bool passes() {
    [[maybe_unused]] evaluation with{on, variables};
    if constexpr (is_scanned_division<Level, I>) {
      const u32 number = magnitude_of<test<I> + 1, 0>(with);
      if constexpr (has_fixed_divisor<Level, I>()) {
        return __builtin_expect(divisors[I].divides(number), 0) &&
               magnitude_of<test<I> + 1, 1>(with) != 0 && with.ok();
      } else {
        // A number below the divisor is not a multiple of it, unless it is 0, for which `number -
        // 1` wraps round to the greatest value.
        const u32 divisor = magnitude_of<test<I> + 1, 1>(with);
        return __builtin_expect(number - 1 >= divisor - 1, 0) && divisor != 0 &&
               number % divisor == 0 && with.ok();
      }
    } else if constexpr (join_at<Plan, H>.test_level[I] == Level) {
      return with.template test<test<I>, false>() == test_result::yes;
    } else {
      return true;
    }
  }

  /// Whether the atom in \p slot already matches an earlier head. One atom cannot match two.
  template <unsigned Level, unsigned... Earlier>
  CHR_DETAIL_INLINE bool is_already_matched(u32 slot, indices<Earlier...> /*levels*/) const {
    return (
        (entry<Earlier>.constraint == entry<Level>.constraint && slots[head<Earlier>] == slot) ||
        ...);
  }

  /// Extends \p hash by an argument that is part of the key. If its value cannot be computed, any
  /// hash will do, because the condition that it comes from then rejects every candidate.
  template <unsigned Argument, class P, bool IsKey>
  CHR_DETAIL_INLINE u64 add_key(u64 hash) {
    if constexpr (IsKey) {
      constexpr key_source key = join_at<Plan, H>.key[Argument - rule.at];
      using T = value_t<P>;
      const auto value = evaluation{on, variables}.template operand<key.at, T>();
      if constexpr (key.at != Argument)
        return extend_hash(hash, hash_value(static_cast<T>(static_cast<u64>(value) - key.offset)));
      else if constexpr (handle<P> && !is_word<decltype(value)> && term_integer<plain_t<T>>)
        return extend_hash(hash, cached_hash(make_value<T>(value)));
      else
        return extend_hash(hash, hash_argument(peek(value)));
    } else {
      return hash;
    }
  }

  template <unsigned Level, class... Ps, unsigned... I>
  CHR_DETAIL_INLINE u32 key(type_list<Ps...> /*parameters*/, indices<I...> /*all*/) {
    constexpr key_mask mask = join_at<Plan, H>.mask[Level];
    u64 hash = 0;
    ((hash = add_key<child<Plan, entry<Level>.at, I>, Ps, is_key(mask, I)>(hash)), ...);
    return fold_hash(hash);
  }

  template <unsigned Level>
  CHR_DETAIL_INLINE const hash_index &index() const {
    constexpr unsigned number =
        paths_to<Plan, entry<Level>.constraint>.index_of(join_at<Plan, H>.mask[Level]);
    return table_at<Level>().indexes[number];
  }

  template <unsigned Level>
  CHR_DETAIL_INLINE auto candidates() {
    if constexpr (join_at<Plan, H>.mask[Level] == 0) {
      fix_divisors<Level>(up_to<join_at<Plan, H>.tests.size>{});
      return table_scan(table_at<Level>());
    } else {
      return index_scan(table_at<Level>(), index<Level>(),
                        key<Level>(parameters<Level>{}, numbers<Level>{}));
    }
  }

  template <unsigned Level, unsigned... I>
  static constexpr bool has_scanned_division(indices<I...> /*conditions*/) {
    return (is_scanned_division<Level, I> || ...);
  }

  /// Skips atoms that do not match, four at a time. That pays because a test of divisibility rarely
  /// succeeds.
  template <unsigned Level, class Arguments>
  CHR_DETAIL_INLINE void skip_misses(table_scan &scan, const Arguments *column) {
    for (; scan.position() + 1 >= 4; scan.advance(4)) {
      const Arguments *at = column + scan.position();
      if (matches_level<Level>(at[0]) || matches_level<Level>(at[-1]) ||
          matches_level<Level>(at[-2]) || matches_level<Level>(at[-3]))
        return;
    }
  }

  /// Advances \p scan to the next atom that matches. If that is not the current one, the deeper
  /// levels restart. Unless a condition calls a user's function, which could notice, the arguments
  /// are tested before the check for a hole, since most atoms fail that test.
  template <unsigned Level, class Scan>
  CHR_DETAIL_INLINE bool next_match(Scan &scan, restart &how) {
    const auto &atoms = table_at<Level>();
    const auto is_free = [&] {
      return !scan.at_hole() && !is_already_matched<Level>(scan.slot(), up_to<Level>{});
    };
    const auto start = scan.position();
    if constexpr (std::is_same_v<Scan, table_scan> &&
                  std::remove_cvref_t<decltype(atoms)>::has_column &&
                  !join_at<Plan, H>.calls[Level]) {
      const auto *column = atoms.column();
      if constexpr (has_scanned_division<Level>(up_to<join_at<Plan, H>.tests.size>{}))
        skip_misses<Level>(scan, column);
      while (!scan.done() && !(matches_level<Level>(column[scan.position()]) && is_free()))
        scan.advance();
    } else {
      while (!scan.done() && !(is_free() && matches_level<Level>(atoms.at(scan.slot()))))
        scan.advance();
    }
    how = scan.position() == start ? how : restart::from_start;
    return !scan.done();
  }

  template <unsigned Level, class Accept>
  CHR_DETAIL_INLINE bool descend([[maybe_unused]] restart how, const Accept &accept) {
    if constexpr (Level == rule.heads) {
      return accept();
    } else {
      auto scan = candidates<Level>();
      if constexpr (Resumable) {
        if (how != restart::from_start && !scan.seek(cursors[Level]))
          how = restart::from_start;
        else if (how == restart::after_cursors && Level + 1 == rule.heads)
          scan.advance();
      }
      for (; next_match<Level>(scan, how); scan.advance(), how = restart::from_start) {
        slots[head<Level>] = scan.slot();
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
