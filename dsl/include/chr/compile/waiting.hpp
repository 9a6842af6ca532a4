// The goals of a body that may have to wait for a binding: conditions, effects and computations.
#pragma once

#include "evaluate.hpp"
#include <chr/engine/goal_text.hpp>

namespace chr::detail {

/// Runs a goal that is a condition or an effect.
template <class Plan, unsigned N, class Bindings>
CHR_DETAIL_INLINE test_result attempt(runtime &on, Bindings &variables) {
  evaluator<Plan, Bindings> with{on, variables};
  if constexpr (node_at<Plan, N>.what == kind::effect) {
    with.template call<N>(typename symbol_at<Plan, N>::parameters{}, argument_numbers<Plan, N>{});
    return with.state;
  } else {
    return with.template test<N, true>();
  }
}

constexpr bool mentions(const node *tree, unsigned variable) {
  for (const node *at = tree; at != tree + tree->size; ++at)
    if (at->what == kind::variable && at->bits == variable && at->does != role::defined)
      return true;
  return false;
}

/// The goal `N` of the rule `R`, while it waits. Unless `T` is void, it is a computation whose
/// result, of type `T`, is to be unified with a variable.
template <class Plan, unsigned R, unsigned N, class T,
          class Variables = up_to<variables_of<Plan, R>.count>>
class waiting_goal_for;

template <class Plan, unsigned R, unsigned N, class T, unsigned... V>
class waiting_goal_for<Plan, R, N, T, indices<V...>> final : public waiting_goal {
  using variables_type = typename bindings<Plan, R>::of_body;

public:
  [[gnu::noinline]] static void post(runtime &on, const variables_type &variables,
                                     const owned &result = {}) {
    on.add_waiting_goal(owner<waiting_goal>(new waiting_goal_for(variables, result)));
  }

  test_result retry(runtime &on) override {
    if constexpr (std::is_void_v<T>) {
      return attempt<Plan, N>(on, variables_);
    } else {
      evaluator<Plan, variables_type> with{on, variables_};
      const auto value = with.template as_term<N, T>();
      return with.ok() ? test_result_of(on.unify(result_, value)) : with.state;
    }
  }

  void visit_variables([[maybe_unused]] variable_visitor visitor) const override {
    (visit_variable<V>(visitor), ...);
  }

  std::string text() const override {
    const std::string variables[] = {variable_text<V>()..., ""};
    std::string goal = goal_text(Plan::nodes + N, variables, false);
    if constexpr (std::is_void_v<T>) {
      return goal;
    } else {
      text_sink out;
      print_value<T>(out, result_);
      return out.text + " == " + goal;
    }
  }

private:
  waiting_goal_for(const variables_type &variables, const owned &result)
      : variables_(variables), result_(result) {}

  template <unsigned Number>
  void visit_variable([[maybe_unused]] variable_visitor visitor) const {
    if constexpr (mentions(Plan::nodes + N, Number) && variable_slots<Plan, R, Number>::as_term)
      for_each_variable(field<Number>(variables_), visitor);
  }

  template <unsigned Number>
  std::string variable_text() const {
    text_sink out;
    if constexpr (mentions(Plan::nodes + N, Number))
      print_value<typename variable_slots<Plan, R, Number>::type>(out,
                                                                  peek(field<Number>(variables_)));
    else
      out.text = "_";
    return out.text;
  }

  variables_type variables_;
  owned result_;
};

} // namespace chr::detail
