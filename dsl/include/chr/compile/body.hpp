// The body of one rule, as a function that can be entered at any of its goals.
#pragma once

#include "prefetch.hpp"
#include "waiting.hpp"

namespace chr::detail {

template <unsigned Capacity>
constexpr node_list<Capacity> fresh_variables(const node *root, unsigned goal) {
  node_list<Capacity> found;
  for (unsigned at = goal; at != goal + root[goal].size; ++at)
    if (root[at].does == role::fresh)
      found.at[found.size++] = at;
  return found;
}

template <class Plan, unsigned R>
struct body {
  static constexpr unsigned count = goals_of<Plan, R>.size;
  static constexpr unsigned last = count != 0 ? goals_of<Plan, R>.at[count - 1] : 0;
  using variables_type = typename bindings<Plan, R>::of_body;

  CHR_DETAIL_INLINE static flow run(machine<Plan> &on, variables_type &variables, unsigned depth) {
    if constexpr (count == 0)
      return flow::done;
    else if constexpr (count == 1)
      return goal<last>(on, variables, depth);
    else
      return run_from(on, variables, 0, depth);
  }

  /// Runs all but the last goal, which is an atom, and puts its arguments in \p next. This turns a
  /// rule that replaces an atom by one of the same constraint into a loop.
  template <class Arguments>
  CHR_DETAIL_INLINE static flow run_into(machine<Plan> &on, variables_type &variables,
                                         unsigned depth, Arguments &next) {
    if (const flow result = goals(on, variables, 0, depth, up_to<count - 1>{});
        result != flow::done)
      return result;
    return with_arguments<last>(on, variables, [&next](Arguments &&arguments) {
      next = std::move(arguments);
      return flow::again;
    });
  }

private:
  using evaluation = evaluator<Plan, variables_type>;

  /// The goals that are left when the body yields.
  struct remaining_goals final : frame {
    variables_type variables;
    unsigned first;

    remaining_goals(variables_type &&of, unsigned from) : variables(std::move(of)), first(from) {}
    flow run(runtime &on) override {
      return run_from(static_cast<machine<Plan> &>(on), variables, first, 0);
    }
  };

  static flow run_from(machine<Plan> &on, variables_type &variables, unsigned first,
                       unsigned depth) {
    return goals(on, variables, first, depth, up_to<count>{});
  }

  template <unsigned... G>
  CHR_DETAIL_INLINE static flow goals([[maybe_unused]] machine<Plan> &on,
                                      [[maybe_unused]] variables_type &variables, unsigned first,
                                      [[maybe_unused]] unsigned depth, indices<G...> /*all*/) {
    ((G != 0 ? prefetch_goal<Plan, goals_of<Plan, R>.at[G]>(on, variables) : void()), ...);
    flow result = flow::done;
    static_cast<void>(
        ((first > G || (first = G + 1, result = goal<goals_of<Plan, R>.at[G]>(on, variables, depth),
                        result == flow::done)) &&
         ...));
    if constexpr (count > 1)
      if (result == flow::yielded && first != count) [[unlikely]]
        on.save_frame(owner<frame>(new remaining_goals(std::move(variables), first)));
    return result;
  }

  template <unsigned N>
  static constexpr auto fresh_in = fresh_variables<node_at<Plan, N>.size>(Plan::nodes, N);

  template <unsigned N, unsigned... I>
  CHR_DETAIL_INLINE static void introduce([[maybe_unused]] evaluation &with,
                                          indices<I...> /*all*/) {
    ((with.template slot<fresh_in<N>.at[I]>() =
          with.on.fresh(domain_of<type_at<Plan, fresh_in<N>.at[I]>>())),
     ...);
  }

  template <unsigned N>
  CHR_DETAIL_INLINE static flow goal(machine<Plan> &on, variables_type &variables,
                                     [[maybe_unused]] unsigned depth) {
    constexpr const node &at = node_at<Plan, N>;
    if constexpr (at.what == kind::fail) {
      return flow::failed;
    } else if constexpr (at.what == kind::atom) {
      constexpr unsigned called = Plan::numbered.number_of(at.sym);
      return with_arguments<N>(on, variables, [&](arguments_at<Plan, called> &&arguments) {
        return on.template activate<called>(std::move(arguments), depth + 1);
      });
    } else {
      evaluation with{on, variables};
      introduce<N>(with, up_to<fresh_in<N>.size>{});
      if constexpr (at.what == kind::same)
        return equation<N>(with, depth);
      else
        return condition<N>(on, variables);
    }
  }

  template <unsigned N>
  CHR_DETAIL_INLINE static flow condition(runtime &on, variables_type &variables) {
    const test_result result = attempt<Plan, N>(on, variables);
    if constexpr (!node_at<Plan, N>.ready)
      if (result == test_result::waits) {
        waiting_goal_for<Plan, R, N, void>::post(on, variables);
        return flow::done;
      }
    return result == test_result::yes ? flow::done : flow::failed;
  }

  template <unsigned N>
  CHR_DETAIL_INLINE static flow equation(evaluation &with, [[maybe_unused]] unsigned depth) {
    using T = type_at<Plan, N>;
    constexpr unsigned left = N + 1;
    constexpr unsigned right = child<Plan, N, 1>;
    constexpr unsigned defined = node_at<Plan, left>.does == role::defined    ? left
                                 : node_at<Plan, right>.does == role::defined ? right
                                                                              : 0;
    if constexpr (node_at<Plan, N>.ready) {
      return condition<N>(with.on, with.variables);
    } else if constexpr (defined != 0) {
      assign(with.template slot<defined>(), build<left + right - defined, T>(with));
      return with.ok() ? flow::done : flow::failed;
    } else {
      const auto a = build<left, T>(with);
      const auto b = build<right, T>(with);
      return with.ok() ? with.on.equate(a, b, depth) : flow::failed;
    }
  }

  /// The domain of the variable that stands for the result of the waiting computation `N`, as a
  /// term of type `T`.
  template <unsigned N, class T>
  CHR_DETAIL_INLINE static domain result_domain() {
    constexpr type_ref own = result_of(node_at<Plan, N>);
    if constexpr (own->what == category::integer && shares_variables(type_ptr<T>, own))
      return domain_of<type_at<Plan, N>>();
    else if constexpr (identical(own, term_type))
      return domain_of<T>();
    else
      return domain_of<plain_t<T>>();
  }

  /// Builds the node `N` as a term of type `T`. A computation that has to wait gives a new
  /// variable, which it binds later.
  template <unsigned N, class T>
  CHR_DETAIL_INLINE static auto build(evaluation &with) {
    constexpr const node &at = node_at<Plan, N>;
    if constexpr (at.ready || at.what == kind::variable) {
      return with.template as_term<N, T>();
    } else if constexpr (at.what == kind::compound) {
      return build_compound<N>(with, argument_numbers<Plan, N>{});
    } else {
      evaluation inner{with.on, with.variables, with.state};
      owned result = inner.template as_term<N, T>();
      if (inner.state == test_result::waits)
        waiting_goal_for<Plan, R, N, T>::post(with.on, with.variables,
                                              result = with.on.fresh(result_domain<N, T>()));
      else
        with.state = inner.state;
      return result;
    }
  }

  template <unsigned N, unsigned... I>
  CHR_DETAIL_INLINE static owned build_compound(evaluation &with, indices<I...> /*all*/) {
    return with.template construct<N>(
        record<decltype(build<child<Plan, N, I>, term>(with))...>{
            {build<child<Plan, N, I>, term>(with)}...},
        indices<I...>{});
  }

  template <unsigned N, class P>
  CHR_DETAIL_INLINE static auto argument(evaluation &with) {
    if constexpr (!handle<P>)
      return with.template read<N, P>();
    else
      return owned(resolve(build<N, value_t<P>>(with)));
  }

  template <unsigned N, class Use>
  CHR_DETAIL_INLINE static flow with_arguments(runtime &on, variables_type &variables, Use use) {
    evaluation with{on, variables};
    introduce<N>(with, up_to<fresh_in<N>.size>{});
    return apply<N>(with, use, typename symbol_at<Plan, N>::parameters{},
                    argument_numbers<Plan, N>{});
  }

  template <unsigned N, class Use, class... Ps, unsigned... I>
  CHR_DETAIL_INLINE static flow apply(evaluation &with, Use &use, type_list<Ps...> /*parameters*/,
                                      indices<I...> /*all*/) {
    [[maybe_unused]] record<decltype(argument<child<Plan, N, I>, Ps>(with))...> given{
        {argument<child<Plan, N, I>, Ps>(with)}...};
    if (!with.ok())
      return flow::failed;
    return use(record<argument_t<Ps>...>{{argument_t<Ps>(take(field<I>(given)))}...});
  }
};

} // namespace chr::detail
