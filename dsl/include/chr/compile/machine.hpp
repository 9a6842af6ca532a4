// The runtime of one program, with a table for each of its constraints.
#pragma once

#include "plan.hpp"
#include <chr/engine/runtime.hpp>

namespace chr::detail {

template <class Plan>
class machine;

/// Runs the occurrences of an atom: a new one, or the stored one in \p slot. See activation.hpp.
template <class Plan, unsigned C>
flow run_atom(machine<Plan> &on, arguments_at<Plan, C> &&arguments, u32 slot, unsigned depth,
              const resumption *from);

template <class Plan, class Constraints = up_to<Plan::numbered.constraint_count>>
struct tables_for;
template <class Plan, unsigned... C>
struct tables_for<Plan, indices<C...>> {
  record<typename table_for<Plan, C>::type...> all;
};

template <class Plan>
class machine final : public runtime {
public:
  machine() { register_tables(up_to<Plan::numbered.constraint_count>{}); }

  /// The table of the constraint `C`. Its index in `tables` is `C + 1`, since table 0 holds the
  /// waiting goals.
  template <unsigned C>
  CHR_DETAIL_INLINE auto &table_at() {
    return field<C>(own_.all);
  }

  template <unsigned C>
  atom_ref insert(arguments_at<Plan, C> &&arguments) {
    const u64 id = tick();
    const atom_ref atom{id, table_at<C>().add(std::move(arguments), id, checkpoint_time() != 0),
                        C + 1};
    if (table_at<C>().may_hold_variables(atom.slot))
      suspend_on_variables(atom);
    return atom;
  }

  template <unsigned C>
  CHR_DETAIL_INLINE void erase(u32 slot) {
    if (table_at<C>().row_at(slot).id > checkpoint_time()) [[likely]]
      table_at<C>().erase(slot);
    else
      remove(C + 1, slot);
  }

  /// Runs a new atom as a goal.
  template <unsigned C>
  CHR_DETAIL_INLINE flow activate(arguments_at<Plan, C> &&arguments, unsigned depth) {
    if constexpr (Plan::numbered.starts[2 * C] == Plan::numbered.starts[2 * C + 1]) {
      insert<C>(std::move(arguments));
      return flow::done;
    } else {
      if (depth >= depth_limit) [[unlikely]]
        return defer(insert<C>(std::move(arguments)));
      return run_atom<Plan, C>(*this, std::move(arguments), no_slot, depth, nullptr);
    }
  }

private:
  template <unsigned... C>
  void register_tables(indices<C...> /*all*/) {
    for (table *each : std::initializer_list<table *>{&table_at<C>()...})
      tables.push_back(each);
    const auto &numbered = Plan::numbered;
    for (unsigned number = 0; number != numbered.rule_count; ++number) {
      const rule_entry &rule = numbered.rules[number];
      if (rule.removed != 0 || rule.is_invariant)
        continue;
      buffer<const table *> heads;
      for (unsigned i = 0; i != rule.heads; ++i)
        heads.push_back(tables[numbered.heads[rule.first_head + i].constraint + 1]);
      histories.push_back(history(std::move(heads)));
    }
  }

  flow defer(const atom_ref &atom) {
    return is_shuffled() ? flow::done : save_frame(atom, 0, restart::from_start, nullptr, 0);
  }

  template <unsigned C>
  static flow run_stored(machine &on, u32 slot, unsigned depth, const resumption *from) {
    return run_atom<Plan, C>(on, arguments_at<Plan, C>(on.table_at<C>().at(slot)), slot, depth,
                             from);
  }

  template <unsigned... C>
  static auto runner(u32 table_number, indices<C...> /*all*/) {
    using function = flow (*)(machine &, u32, unsigned, const resumption *);
    static constexpr function runners[] = {nullptr, run_stored<C>...};
    return runners[table_number];
  }

  flow reactivate(const atom_ref &atom, unsigned depth, const resumption *from) override {
    if (depth >= depth_limit)
      return defer(atom);
    return runner(atom.table, up_to<Plan::numbered.constraint_count>{})(*this, atom.slot, depth,
                                                                        from);
  }

  tables_for<Plan> own_;
};

} // namespace chr::detail
