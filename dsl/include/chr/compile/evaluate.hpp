// Turns the values, patterns and conditions of a rule into C++, one inline function for each node.
#pragma once

#include "bindings.hpp"
#include <chr/engine/arithmetic.hpp>
#include <chr/engine/operands.hpp>

namespace chr::detail {

/// Whether the node is held as a term that needs no conversion to be a value of type \p to.
constexpr bool is_term_of_type(const node &at, type_ref to) {
  return is_term_node(at) && (shares_variables(to, at.value) || to->what == category::string);
}

constexpr bool defines(const node *tree) {
  for (const node *at = tree; at != tree + tree->size; ++at)
    if (at->does == role::defined)
      return true;
  return false;
}

constexpr bool divides(const node *tree) {
  for (const node *at = tree; at != tree + tree->size; ++at)
    if (CHR_DETAIL_TRAITS(at->what).divides)
      return true;
  return false;
}

/// The binder for patterns in a guard: a variable is bound at the place that defines it.
template <class Plan>
struct definitions {
  static constexpr bool binds(unsigned at) { return Plan::nodes[at].does == role::defined; }
};

/// Evaluates nodes of a rule. After a problem, such as an unbound operand, it goes on with dummy
/// values, and `state` records the first problem. A dummy never causes anything observable, and
/// where no problem can arise the compiler optimizes the state away.
template <class Plan, class Bindings>
struct evaluator {
  runtime &on;
  Bindings &variables;
  test_result state = test_result::yes;

  CHR_DETAIL_INLINE bool ok() const { return state == test_result::yes; }
  CHR_DETAIL_INLINE void note_problem(test_result problem) { state = ok() ? problem : state; }

  template <unsigned N>
  CHR_DETAIL_INLINE auto &slot() const {
    return field<static_cast<unsigned>(node_at<Plan, N>.bits)>(variables);
  }

  /// The value of a node, in its own type.
  template <unsigned N>
  CHR_DETAIL_INLINE auto value() {
    constexpr const node &at = node_at<Plan, N>;
    using T = type_at<Plan, N>;
    if constexpr (at.what == kind::variable && at.does == role::defined)
      return on.fresh(); // A wildcard.
    else if constexpr (at.what == kind::variable && is_term_node(at))
      return static_cast<word>(slot<N>());
    else if constexpr (at.what == kind::variable && !scalar<T>)
      return borrowed<storage_t<T>>{&peek(slot<N>())};
    else if constexpr (at.what == kind::variable)
      return slot<N>();
    else if constexpr (CHR_DETAIL_TRAITS(at.what).in == family::constant)
      return constant<N, T>();
    else if constexpr (at.what == kind::compound)
      return compound<N>(argument_numbers<Plan, N>{});
    else if constexpr (at.what == kind::call)
      return call<N>(typename symbol_at<Plan, N>::parameters{}, argument_numbers<Plan, N>{});
    else if constexpr (CHR_DETAIL_TRAITS(at.what).in == family::arithmetic)
      return arithmetic<N, T>();
    else
      return truth<N>();
  }

  /// The value of a node as a plain `T`.
  template <unsigned N, class T>
  CHR_DETAIL_INLINE auto read() {
    if constexpr (is_term_node(node_at<Plan, N>)) {
      using Own = plain_t<type_at<Plan, N>>;
      const auto held = value<N>();
      const word term = resolve(held);
      const bool valid = holds<Own>(term);
      if (!valid) [[unlikely]]
        note_problem(term.is(cell_kind::variable) ? test_result::waits : test_result::invalid);
      if constexpr (scalar<T>)
        return valid ? static_cast<T>(value_of<Own>(term)) : T{};
      else
        return borrowed<storage_t<T>>{valid ? &value_of<Own>(term) : nullptr};
    } else if constexpr (scalar<T>) {
      return static_cast<T>(value<N>());
    } else {
      return value<N>();
    }
  }

  /// The value of a node as a `T`. It stays a term if it is one, and may then be unbound.
  template <unsigned N, class T>
  CHR_DETAIL_INLINE auto operand() {
    if constexpr (is_term_of_type(node_at<Plan, N>, type_ptr<T>))
      return value<N>();
    else
      return read<N, plain_t<T>>();
  }

  /// The value of a node as a term that a variable of type `T` can have.
  template <unsigned N, class T>
  CHR_DETAIL_INLINE auto as_term() {
    auto result = operand<N, T>();
    if constexpr (is_word<decltype(result)>)
      return result;
    else
      return ok() ? make_value<T>(peek(result)) : make_integer(0);
  }

  /// Whether \p subject, of type `T`, is an instance of the pattern `N`.
  template <unsigned N, class T, class Binder, class Subject>
  CHR_DETAIL_INLINE bool match(const Subject &subject) {
    constexpr const node &at = node_at<Plan, N>;
    if constexpr (Binder::binds(N)) {
      return bind<N>(subject);
    } else if constexpr (at.what == kind::compound) {
      const word term = resolve(subject);
      return functor_of(term) == at.sym &&
             match_arguments<N, Binder>(term, argument_numbers<Plan, N>{});
    } else {
      const auto expected = operand<N, T>();
      return ok() && is_same<T>(subject, peek(expected));
    }
  }

  /// Evaluates the condition `N`. Unless \p Exact, it may give `no` for a condition that waits.
  template <unsigned N, bool Exact>
  CHR_DETAIL_INLINE test_result test() const {
    constexpr kind what = node_at<Plan, N>.what;
    evaluator inner{on, variables};
    if constexpr (what == kind::logical_not)
      return negation(test<N + 1, true>());
    else if constexpr (what == kind::logical_and || what == kind::logical_or)
      return junction < N, what == kind::logical_or ? test_result::yes : test_result::no > ();
    else if constexpr (what == kind::same)
      return inner.template identity<N, Exact>();
    else if constexpr (what == kind::apart)
      return negation(inner.template identity<N, true>());
    else if constexpr (CHR_DETAIL_TRAITS(what).is_condition)
      return inner.template comparison<N>();
    else
      return inner.conclude(inner.template read<N, bool>());
  }

  /// Applies the functor of a node to the terms \p held.
  template <unsigned N, class Terms, unsigned... I>
  CHR_DETAIL_INLINE owned construct(const Terms &held, indices<I...> /*numbers*/) const {
    const word arguments[] = {field<I>(held)...};
    return make_compound(on.cells(), node_at<Plan, N>.sym, arguments);
  }

  /// Calls a user's function or an effect.
  template <unsigned N, class... Ps, unsigned... I>
  CHR_DETAIL_INLINE auto call(type_list<Ps...> /*parameters*/, indices<I...> /*numbers*/) {
    using Symbol = symbol_at<Plan, N>;
    using R = typename Symbol::signature::result;
    constexpr bool is_effect = node_at<Plan, N>.what == kind::effect;
    [[maybe_unused]] const record<decltype(call_argument<child<Plan, N, I>, Ps, is_effect>())...>
        given{{call_argument<child<Plan, N, I>, Ps, is_effect>()}...};
    const auto invoke = [&]() -> decltype(auto) {
      return Symbol::callable(pass<Ps>(peek(field<I>(given)))...);
    };
    if constexpr (is_effect) {
      if (ok())
        static_cast<void>(invoke());
    } else if constexpr (handle<R>) {
      return ok() ? unwrap(invoke()) : make_integer(0);
    } else if constexpr (scalar<R>) {
      return ok() ? static_cast<R>(invoke()) : R{};
    } else {
      computed_value<storage_t<R>> result;
      if (ok())
        result.value.emplace(invoke());
      return result;
    }
  }

private:
  CHR_DETAIL_INLINE test_result conclude(bool holds) const {
    return ok() ? test_result_of(holds) : state;
  }

  template <unsigned N, class T>
  CHR_DETAIL_INLINE static auto constant() {
    constexpr const node &at = node_at<Plan, N>;
    if constexpr (at.what == kind::integer) {
      constexpr T number = static_cast<T>(at.bits);
      return number;
    } else if constexpr (at.what == kind::floating) {
      constexpr u64 bits = at.bits;
      return static_cast<T>(__builtin_bit_cast(double, bits));
    } else if constexpr (at.what == kind::string) {
      constexpr std::string_view text = text_of(at);
      return text;
    } else {
      constexpr const T *object = object_at<T>(Plan::program, Plan::nodes + N);
      if constexpr (scalar<T>)
        return *object;
      else
        return borrowed<T>{object};
    }
  }

  template <unsigned N, unsigned... I>
  CHR_DETAIL_INLINE auto compound(indices<I...> /*numbers*/) {
    if constexpr (sizeof...(I) == 0)
      return word::of(node_at<Plan, N>.sym);
    else
      return construct<N>(
          record<decltype(as_term<child<Plan, N, I>, term>())...>{
              {as_term<child<Plan, N, I>, term>()}...},
          indices<I...>{});
  }

  /// Evaluates an argument of a user's function or an effect. A term with unbound variables makes
  /// the call wait, unless it is passed to an effect's `chr::term` parameter.
  template <unsigned N, class P, bool IsEffect>
  CHR_DETAIL_INLINE auto call_argument() {
    if constexpr (handle<P>) {
      auto given = as_term<N, term>();
      if (!(IsEffect && std::is_same_v<P, term>)&&!is_ground_now(given))
        note_problem(test_result::waits);
      return given;
    } else {
      return read<N, P>();
    }
  }

  template <unsigned N, class T>
  CHR_DETAIL_INLINE auto arithmetic() {
    constexpr kind what = node_at<Plan, N>.what;
    const auto a = read<N + 1, T>();
    if constexpr (node_at<Plan, N>.size == 1 + node_at<Plan, N + 1>.size) {
      return compute<what>(a, a); // It has one operand.
    } else if constexpr (const auto b = read<child<Plan, N, 1>, T>(); !scalar<T>) {
      computed_value<storage_t<T>> result;
      if (ok() && (what == kind::minimum ? peek(b) < peek(a) : peek(a) < peek(b)))
        assign(result, peek(b));
      else if (ok())
        assign(result, peek(a));
      return result;
    } else if constexpr (what == kind::minimum || what == kind::maximum) {
      return (what == kind::minimum ? b < a : a < b) ? b : a;
    } else {
      constexpr bool divides = CHR_DETAIL_TRAITS(what).divides;
      if (divides && b == 0) [[unlikely]] {
        note_problem(test_result::undefined);
        return T{};
      }
      return compute<what>(a, b);
    }
  }

  template <unsigned N>
  CHR_DETAIL_INLINE bool truth() {
    const test_result result = ok() ? test<N, true>() : test_result::no;
    if (result > test_result::no)
      note_problem(result);
    return result == test_result::yes;
  }

  /// Binds the variable `N` to \p subject. A variable has the narrowest type among the parameters
  /// where it occurs, and matches only values of that type.
  template <unsigned N, class Subject>
  CHR_DETAIL_INLINE bool bind(const Subject &subject) {
    using T = type_at<Plan, N>;
    if constexpr (is_term_node(node_at<Plan, N>)) {
      assign(slot<N>(), subject);
    } else if constexpr (is_word<Subject>) {
      if (!holds<T>(resolve(subject)))
        return false;
      assign(slot<N>(), value_of<T>(resolve(subject)));
    } else {
      if constexpr (integer_type<T> && !std::is_same_v<T, Subject>)
        if (static_cast<Subject>(static_cast<T>(subject)) != subject)
          return false;
      assign(slot<N>(), subject);
    }
    return true;
  }

  template <unsigned N, class Binder, unsigned... I>
  CHR_DETAIL_INLINE bool match_arguments([[maybe_unused]] word compound, indices<I...> /*all*/) {
    return (match<child<Plan, N, I>, term, Binder>(compound.as<compound_cell>()->arguments()[I]) &&
            ...);
  }

  template <unsigned N>
  CHR_DETAIL_INLINE test_result comparison() {
    const auto a = read<N + 1, type_at<Plan, N>>();
    const auto b = read<child<Plan, N, 1>, type_at<Plan, N>>();
    return conclude(ok() && compare<node_at<Plan, N>.what>(peek(a), peek(b)));
  }

  /// Tests whether the two sides of the node `N` are identical. One side is a value. The other is a
  /// value too, or a pattern, or a variable to define.
  template <unsigned N, bool Exact>
  CHR_DETAIL_INLINE test_result identity() {
    using T = type_at<Plan, N>;
    constexpr unsigned right = child<Plan, N, 1>;
    constexpr bool flipped =
        defines(Plan::nodes + N + 1) ||
        (!defines(Plan::nodes + right) && node_at<Plan, N + 1>.what == kind::compound);
    constexpr unsigned known = flipped ? right : N + 1;
    constexpr unsigned other = flipped ? N + 1 : right;
    if constexpr (node_at<Plan, other>.does == role::defined) {
      define<other, known, T>();
      return state;
    } else if constexpr (node_at<Plan, other>.what == kind::compound) {
      const auto subject = as_term<known, term>();
      if (ok() && match<other, term, definitions<Plan>>(subject))
        return test_result::yes;
      if constexpr (Exact)
        if (const auto pattern = value<other>(); ok() && unifiable(subject, pattern))
          return test_result::waits;
      return conclude(false);
    } else {
      const auto a = operand<known, T>();
      const auto b = operand<other, T>();
      if (!ok() || is_same<T>(peek(a), peek(b)))
        return state;
      return Exact && may_become_same<T>(peek(a), peek(b)) ? test_result::waits : test_result::no;
    }
  }

  template <unsigned Variable, unsigned N, class T>
  CHR_DETAIL_INLINE void define() {
    if constexpr (is_term_node(node_at<Plan, Variable>)) {
      assign(slot<Variable>(), as_term<N, T>());
    } else if (const auto defined = read<N, T>(); ok()) {
      assign(slot<Variable>(), peek(defined));
    }
  }

  /// Evaluates `&&` or `||`, for which the result `Decisive` of either side decides. The right side
  /// may decide while the left waits, unless the left may yet divide by zero.
  template <unsigned N, test_result Decisive>
  CHR_DETAIL_INLINE test_result junction() const {
    constexpr bool left_divides = divides(Plan::nodes + N + 1);
    const test_result left = test<N + 1, true>();
    if (left == Decisive || left == test_result::undefined ||
        (left == test_result::waits && left_divides))
      return left;
    const test_result right = test<child<Plan, N, 1>, true>();
    if (left <= test_result::no || right == Decisive)
      return right;
    return right == test_result::waits ? right : left;
  }
};

} // namespace chr::detail
