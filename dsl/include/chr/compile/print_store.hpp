// Prints the atoms of a program's store.
#pragma once

#include "machine.hpp"
#include <chr/term/print.hpp>

namespace chr::detail {

template <class Plan, class Stream, class Constraints = up_to<Plan::numbered.constraint_count>>
struct store_printer;

template <class Plan, class Stream, unsigned... Cs>
struct store_printer<Plan, Stream, indices<Cs...>> {
  static void atom(Stream &out, machine<Plan> &of, u32 table_number, u32 slot) {
    static constexpr void (*by_table[])(Stream &, machine<Plan> &, u32) = {waiting, stored<Cs>...};
    by_table[table_number](out, of, slot);
  }

  /// Atoms and waiting goals, oldest first.
  static void all(Stream &out, machine<Plan> &of) {
    buffer<atom_ref> atoms;
    for (u32 number = 0; number != of.tables.size(); ++number)
      of.tables[number]->list(atoms, number);
    sort_by_age(atoms);
    const char *separator = "";
    for (const atom_ref &each : atoms) {
      out << detail::exchange(separator, ", ");
      atom(out, of, each.table, each.slot);
    }
    if (atoms.empty())
      out << "true";
  }

  /// The heads of a rule, as `kept \ removed`.
  static void heads(Stream &out, machine<Plan> &of, const rule_entry &rule, const u32 *slots) {
    const unsigned kept = rule.heads - rule.removed;
    for (unsigned i = 0; i != rule.heads; ++i) {
      const unsigned head = (i + rule.removed) % rule.heads;
      out << (i == 0 ? "" : (i == kept ? " \\ " : ", "));
      atom(out, of, Plan::numbered.heads[rule.first_head + head].constraint + 1, slots[head]);
    }
  }

private:
  static void waiting(Stream &out, machine<Plan> &of, u32 slot) {
    out << field<0>(of.waiting.at(slot))->text().c_str();
  }

  template <unsigned C>
  static void stored(Stream &out, machine<Plan> &of, u32 slot) {
    constexpr layout::symbol name = *Plan::numbered.constraints[C];
    out << name.name;
    arguments(out, of.template table_at<C>().at(slot),
              typename constraint_at<Plan, C>::parameters{}, up_to<name.arity>{});
  }

  template <class Arguments, class... Ps, unsigned... I>
  static void arguments(Stream &out, [[maybe_unused]] const Arguments &of,
                        type_list<Ps...> /*parameters*/, indices<I...> /*all*/) {
    ((out << (I == 0 ? "(" : ", "), print_value<value_t<Ps>>(out, field<I>(of))), ...);
    out << (sizeof...(I) != 0 ? ")" : "");
  }
};

} // namespace chr::detail
