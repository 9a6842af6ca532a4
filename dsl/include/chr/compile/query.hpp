// The goals that a caller tells, and their check against the program's invariants.
#pragma once

#include "activation.hpp"

#include <chr/dsl/inputs.hpp>

namespace chr::detail {

template <class Plan, class Constraint>
inline constexpr unsigned number_in = Plan::numbered.number_of(symbol_ptr<Constraint>);

template <class Plan, class Constraint>
inline constexpr fault constraint_fault =
    number_in<Plan, Constraint> != Plan::numbered.constraint_count ? fault::none
                                                                   : fault::foreign_constraint;

template <class Plan>
inline constexpr bool declares_inputs = inputs_of(Plan::nodes) == inputs_are::declared;

template <class Plan, class Constraint>
inline constexpr fault tell_fault =
    constraint_fault<Plan, Constraint> == fault::none &&declares_inputs<Plan> &&
            !lists_input(Plan::nodes, symbol_ptr<Constraint>) && !has_placeholder(Plan::nodes)
        ? fault::internal_constraint
        : constraint_fault<Plan, Constraint>;

/// \p Tells says that the goal is added to the store, and not only looked for.
template <class Plan, bool Tells, class Goal>
constexpr fault query_fault() {
  if constexpr (is_application<Goal>)
    return !Goal::is_atom ? fault::not_a_query
           : Tells        ? tell_fault<Plan, typename Goal::symbol>
                          : constraint_fault<Plan, typename Goal::symbol>;
  else
    return std::is_same_v<Goal, equation>    ? fault::none
           : sort_of<Goal>() == sort::symbol ? fault::not_applied
                                             : fault::not_a_query;
}

/// Reports what is wrong with a query, unless a fault in one of its goals has been reported.
template <class Plan, bool Tells, class... Goals>
constexpr bool is_valid_query() {
  if constexpr ((is_placeholder<Goals> || ...)) {
    return false;
  } else {
    constexpr fault found = first_fault({query_fault<Plan, Tells, Goals>()...});
    report<found, Goals...>();
    return found == fault::none;
  }
}

/// Returns \p term, after reporting misuse if it holds a variable of another solver.
inline owned with_own_variables(const store &to, owned term) {
  auto check = [&to](const variable_cell &variable) { to.require_own_variable(variable); };
  for_each_variable(term, variable_visitor::of(check));
  return term;
}

/// \p value as the argument of a parameter `P`.
template <class P, class Value>
argument_t<P> told_argument([[maybe_unused]] const store &to, const Value &value) {
  if constexpr (integer_type<value_t<P>> && integer_type<Value>)
    if (!is_value_of<value_t<P>>(value))
      misuse("a value does not fit its parameter: widen the parameter, or cast the value");
  if constexpr (handle<P>) {
    owned term = resolve(to_term<value_t<P>>(value, to.cells()));
    if (std::is_same_v<P, ground_term> && !is_ground_now(term))
      misuse("a ground term holds an unbound variable: bind it first, or use chr::term");
    return with_own_variables(to, std::move(term));
  } else {
    return static_cast<argument_t<P>>(value);
  }
}

template <unsigned... I, class... Ts>
bool same_arguments([[maybe_unused]] const layout::bundle<layout::slot<I, Ts>...> &a,
                    [[maybe_unused]] const layout::bundle<layout::slot<I, Ts>...> &b) {
  return (is_same<Ts>(field<I>(a), field<I>(b)) && ...);
}

template <class P>
concept logical_parameter = handle<P> && !std::is_same_v<value_t<P>, term>;

/// An atom of a query. A `logical<T>` parameter takes any term that is a `T` or can still become
/// one, so its argument is restricted to that domain first.
template <class Plan, unsigned C>
struct told_atom final : query_goal {
  arguments_at<Plan, C> arguments;

  explicit told_atom(arguments_at<Plan, C> given) : arguments(std::move(given)) {}

  flow run(runtime &on) override {
    flow typed = flow::done;
    all_logical([&](word term, domain range) {
      typed = on.constrain(term, range);
      return typed == flow::done;
    });
    if (typed == flow::done)
      return static_cast<machine<Plan> &>(on).template activate<C>(std::move(arguments), 0);
    if (typed == flow::yielded)
      on.save_frame(owner<frame>(new told_atom(std::move(arguments))));
    return typed;
  }

  bool assume(runtime &on) const override {
    if (!all_logical([&on](word term, domain range) { return on.restrict_domain(term, range); }))
      return false;
    on.wakeups.push_back(
        static_cast<machine<Plan> &>(on).template insert<C>(arguments_at<Plan, C>(arguments)));
    return true;
  }

  bool is_in(machine<Plan> &on) const {
    const auto &atoms = on.template table_at<C>();
    for (u32 slot = 0; slot != atoms.slots; ++slot)
      if (atoms.rows[slot].stamp != 0 && same_arguments(atoms.at(slot), arguments))
        return true;
    return false;
  }

private:
  /// Whether \p holds is true for the argument and the domain of each `logical<T>` parameter.
  template <class Test>
  bool all_logical(Test holds) const {
    using symbol = constraint_at<Plan, C>;
    return all_logical(holds, typename symbol::parameters{}, up_to<symbol_ptr<symbol>->arity>{});
  }

  template <class Test, class... Ps, unsigned... I>
  bool all_logical([[maybe_unused]] Test &holds, type_list<Ps...> /*parameters*/,
                   indices<I...> /*all*/) const {
    return (holds_if_logical<Ps>(holds, field<I>(arguments)) && ...);
  }

  template <class P, class Test, class Argument>
  static bool holds_if_logical([[maybe_unused]] Test &holds,
                               [[maybe_unused]] const Argument &argument) {
    if constexpr (logical_parameter<P>)
      return holds(argument, domain_of<value_t<P>>());
    else
      return true;
  }
};

struct told_equation final : query_goal {
  equation sides;

  explicit told_equation(equation given) : sides(std::move(given)) {}

  flow run(runtime &on) override { return on.equate(sides.left, sides.right, 0); }
  bool assume(runtime &on) const override { return on.unify(sides.left, sides.right); }
  bool is_in(const runtime & /*on*/) const { return sides; }
};

template <class Atom, class... Ps>
auto told_arguments(const store &to, const Atom &atom, type_list<Ps...> /*parameters*/) {
  return atom.apply([&](const auto &...values) {
    return record<argument_t<Ps>...>{{told_argument<Ps>(to, values)}...};
  });
}

template <class Plan, class Goal>
auto prepare(const store &to, const Goal &goal) {
  if constexpr (is_application<Goal>)
    return told_atom<Plan, number_in<Plan, typename Goal::symbol>>(
        told_arguments(to, goal, typename Goal::symbol::parameters{}));
  else
    return told_equation({with_own_variables(to, goal.left), with_own_variables(to, goal.right)});
}

/// Whether the store breaks an invariant with \p atom as its head `H`.
template <class Plan, unsigned H>
bool breaks_invariant([[maybe_unused]] machine<Plan> &on, [[maybe_unused]] const atom_ref &atom) {
  if constexpr (rule_at<Plan, head_at<Plan, H>.rule>.is_invariant) {
    using search_type = search<Plan, H, false>;
    search_type found{on};
    found.slots[search_type::active] = atom.slot;
    return found.find(on.template table_at<search_type::constraint>().at(atom.slot),
                      restart::from_start, [] { return true; });
  } else {
    return false;
  }
}

/// Adds the queued goals to the store under a checkpoint, without running any rule, and then rolls
/// back. If that store breaks an invariant, it drops the goals and reports the invariant's
/// location.
template <class Plan, unsigned... H>
void check_invariants(machine<Plan> &on, indices<H...> /*heads*/) {
  static constexpr bool (*checks[])(machine<Plan> &,
                                    const atom_ref &) = {breaks_invariant<Plan, H>...};
  struct rollback_guard {
    machine<Plan> &on;
    u64 time = on.open_checkpoint();
    bool passed = false;

    ~rollback_guard() {
      on.undo(time);
      on.close_checkpoint(time);
      if (!passed)
        on.abandon_work();
    }
  } guard{on};
  if (on.assume_queue())
    for (const atom_ref &atom : on.wakeups) {
      if (atom.table == 0)
        continue;
      const unsigned *bounds = Plan::numbered.starts + 2 * atom.table - 1;
      for (unsigned i = bounds[0]; i != bounds[1]; ++i) {
        const unsigned head = Plan::numbered.occurrences[i];
        if (!checks[head](on, atom))
          continue;
        const node &origin =
            Plan::nodes[Plan::numbered.rules[Plan::numbered.heads[head].rule].at + 1];
        misuse("a query breaks an invariant: leave out the atoms that this chr::never forbids",
               (origin.text + (':' + std::to_string(origin.bits >> 32U))).c_str());
      }
    }
  guard.passed = true;
}

} // namespace chr::detail
