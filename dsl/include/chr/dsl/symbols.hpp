// What users declare: variables, constraints, functors, users' functions and effects.
#pragma once

#include "fragment.hpp"

namespace chr {
namespace detail {

template <fixed_string Name>
constexpr layout::symbol make_symbol(unsigned arity, const layout::parameter *parameters) {
  return {Name.text, hash_text(Name.text, sizeof(Name.text) - 1), arity, parameters};
}

/// A constraint or functor applied to C++ values only. It can stand in a rule or in a query.
template <class Symbol, sort Sort, class Indexes, class... Arguments>
struct application;

template <class Symbol, sort Sort, unsigned... Index, class... Arguments>
struct application<Symbol, Sort, std::integer_sequence<unsigned, Index...>, Arguments...> : piece {
  using symbol = Symbol;
  static constexpr bool is_atom = Sort == sort::atom;
  static constexpr sort stands_as =
      ((sort_of<Arguments>() == sort::runtime) || ...) ? sort::runtime : Sort;

  layout::bundle<layout::slot<Index, Arguments>...> arguments;

  template <class Visitor>
  constexpr decltype(auto) apply(Visitor &&visit) const {
    return visit(static_cast<const layout::slot<Index, Arguments> &>(arguments).objects...);
  }

  constexpr auto to_fragment() const {
    return compose<Sort>(
        {is_atom ? kind::atom : kind::compound, 1, symbol_ptr<Symbol>},
        lower(static_cast<const layout::slot<Index, Arguments> &>(arguments).objects)...);
  }
};

/// Whether a parameter `P` may take an `A`. For variables, typing.hpp decides.
template <class P, class A>
constexpr bool accepts() {
  using V = value_t<P>;
  if constexpr (is_application<A>)
    return std::is_same_v<V, term>;
  else if constexpr (is_piece<A> || std::is_same_v<P, A>)
    return true;
  else if constexpr (std::is_same_v<V, term>)
    return integer_type<value_t<A>> || std::is_same_v<value_t<A>, term>;
  else if constexpr (handle<A>) // A variable from `solver.fresh()` may stand for any type.
    return handle<P> && std::is_same_v<A, term>;
  else if constexpr (std::is_same_v<V, bool>)
    return std::is_same_v<A, bool>;
  else if constexpr (string_type<V> && string_type<A>)
    return true;
  else
    return std::is_convertible_v<const A &, V> && !(integer_type<V> && std::is_floating_point_v<A>);
}

template <class P, class A>
constexpr fault argument_fault() {
  if constexpr (is_application<A>) {
    if (A::is_atom)
      return fault::not_an_operand;
  } else if (operand_fault<A> != fault::none && !handle<A>) {
    return operand_fault<A>;
  }
  return accepts<P, A>() ? fault::none : fault::argument_type;
}

/// Converts a C++ value to its parameter's type, unless a node can hold it as it is.
template <class P, class A>
constexpr decltype(auto) adapt(const A &argument) {
  using V = value_t<P>;
  if constexpr (is_piece<A> || handle<A> || std::is_same_v<V, term> ||
                (integer_type<V> && integer_type<A>))
    return (argument);
  else if constexpr (string_type<V> &&
                     (c_string<std::decay_t<const A>> || std::is_same_v<A, std::string_view>))
    return std::string_view(argument);
  else if constexpr (string_type<V> && std::is_same_v<A, std::string>)
    return (argument);
  else
    return static_cast<V>(argument);
}

template <class Symbol, kind What, class... Ps, class... As>
constexpr auto apply_symbol(type_list<Ps...> /*parameters*/, const As &...arguments) {
  constexpr sort result = What == kind::atom     ? sort::atom
                          : What == kind::effect ? sort::goal
                                                 : sort::value;
  constexpr bool is_data = What == kind::atom || What == kind::compound;
  if constexpr (!Symbol::valid) {
    report<is_data ? fault::parameter_type : fault::callable, Symbol>();
    return placeholder<result>;
  } else if constexpr ((is_placeholder<As> || ...)) {
    return placeholder<result>;
  } else if constexpr (sizeof...(Ps) != sizeof...(As)) {
    report<fault::arity, Symbol>();
    return placeholder<result>;
  } else if constexpr (constexpr fault found = first_fault({argument_fault<Ps, As>()...});
                       found != fault::none) {
    report<found, Symbol, As...>();
    return placeholder<result>;
  } else if constexpr (is_data && (variable_free<As> && ...)) {
    return application<Symbol, result, std::make_integer_sequence<unsigned, sizeof...(As)>,
                       std::decay_t<decltype(adapt<Ps>(arguments))>...>{
        {}, {{adapt<Ps>(arguments)}...}};
  } else if constexpr (((sort_of<As>() == sort::runtime) || ...)) {
    report<fault::runtime_term, Symbol>();
    return placeholder<result>;
  } else if constexpr (What == kind::call) {
    return compose<result>(
        {What, 1, symbol_ptr<Symbol>, type_ptr<value_t<typename Symbol::result>>},
        lower(adapt<Ps>(arguments))...);
  } else {
    return compose<result>({What, 1, symbol_ptr<Symbol>}, lower(adapt<Ps>(arguments))...);
  }
}

struct declaration : piece {
  static constexpr sort stands_as = sort::symbol;
};

template <fixed_string Name, class... Ps>
constexpr layout::symbol make_symbol(type_list<Ps...> /*parameters*/) {
  return make_symbol<Name>(sizeof...(Ps), parameters_of<Ps...>);
}

template <class T, std::size_t>
using repeat = T;
template <std::size_t... Index>
type_list<repeat<term, Index>...> terms_for(std::index_sequence<Index...>);

template <class Variable>
inline constexpr fragment<sort::value, 1> variable_leaf{
    {}, {{kind::variable, 1, &symbol_of<Variable>}}, {}};

} // namespace detail

/// A variable of rules. It takes its type from where it occurs in each rule.
template <fixed_string Name>
struct var : detail::piece {
  static constexpr detail::sort stands_as = detail::sort::value;
  static constexpr layout::symbol describe() { return detail::make_symbol<Name>(0, nullptr); }
  constexpr const auto &to_fragment() const { return detail::variable_leaf<var>; }

  template <class T>
  constexpr auto operator=(const T & /*value*/) const { // NOLINT(*-assign*): only reports misuse.
    detail::report<detail::fault::assignment, var>();
    return detail::placeholder<detail::sort::value>;
  }
};

/// The anonymous variable: each occurrence is a variable of its own.
inline constexpr var<"_"> _{};

/// Declares a constraint. Applied to arguments, it gives an atom.
template <fixed_string Name, class... Parameters>
struct constraint : detail::declaration {
  using parameters = detail::type_list<Parameters...>;
  static constexpr bool valid = (detail::valid_parameter<Parameters> && ...);
  static constexpr layout::symbol describe() { return detail::make_symbol<Name>(parameters{}); }

  template <class... Arguments>
  constexpr auto operator()(const Arguments &...arguments) const {
    return detail::apply_symbol<constraint, layout::kind::atom>(parameters{}, arguments...);
  }
};

/// A constructor of terms.
template <fixed_string Name, std::size_t Arity>
struct functor : detail::declaration {
  using parameters = decltype(detail::terms_for(std::make_index_sequence<Arity>{}));
  static constexpr bool valid = true;
  static constexpr layout::symbol describe() { return detail::make_symbol<Name>(Arity, nullptr); }

  template <class... Arguments>
  constexpr auto operator()(const Arguments &...arguments) const {
    return detail::apply_symbol<functor, layout::kind::compound>(parameters{}, arguments...);
  }
};

/// A pure C++ function, for guards and goals.
template <fixed_string Name, auto Callable>
struct function : detail::declaration {
  using signature = detail::signature<std::decay_t<decltype(Callable)>>;
  using parameters = typename signature::parameters;
  using result = typename signature::result;
  static constexpr auto callable = Callable;
  static constexpr bool valid =
      signature::valid && (detail::plain_value<result> || std::is_same_v<result, ground_term>);
  static constexpr layout::symbol describe() { return detail::make_symbol<Name>(parameters{}); }

  template <class... Arguments>
  constexpr auto operator()(const Arguments &...arguments) const {
    return detail::apply_symbol<function, layout::kind::call>(parameters{}, arguments...);
  }
};

/// A goal that is run for its side effect.
template <fixed_string Name, auto Callable>
struct effect : detail::declaration {
  using signature = detail::signature<std::decay_t<decltype(Callable)>>;
  using parameters = typename signature::parameters;
  static constexpr auto callable = Callable;
  static constexpr bool valid = signature::valid;
  static constexpr layout::symbol describe() { return detail::make_symbol<Name>(parameters{}); }

  template <class... Arguments>
  constexpr auto operator()(const Arguments &...arguments) const {
    return detail::apply_symbol<effect, layout::kind::effect>(parameters{}, arguments...);
  }
};

/// The goal that fails.
inline constexpr detail::fragment<detail::sort::goal, 1> fail{{}, {{layout::kind::fail}}, {}};

} // namespace chr

/// Declares up to 256 variables, at namespace scope.
#define CHR_VARS(...) CHR_DETAIL_RESCAN(CHR_DETAIL_EACH(inline, __VA_ARGS__, )) static_assert(true)
/// Declares up to 256 variables, in a function.
#define CHR_LOCAL_VARS(...) CHR_DETAIL_RESCAN(CHR_DETAIL_EACH(, __VA_ARGS__, )) static_assert(true)

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are specifiers and declarators.
#define CHR_DETAIL_EACH(specifier, name, ...)                                                      \
  [[maybe_unused]] specifier constexpr ::chr::var<#name> name{};                                   \
  __VA_OPT__(CHR_DETAIL_AGAIN CHR_DETAIL_PARENS(specifier, __VA_ARGS__))
// NOLINTEND(bugprone-macro-parentheses)
#define CHR_DETAIL_PARENS ()
#define CHR_DETAIL_AGAIN() CHR_DETAIL_EACH
#define CHR_DETAIL_RESCAN(...)                                                                     \
  CHR_DETAIL_64(CHR_DETAIL_64(CHR_DETAIL_64(CHR_DETAIL_64(__VA_ARGS__))))
#define CHR_DETAIL_64(...) CHR_DETAIL_16(CHR_DETAIL_16(CHR_DETAIL_16(CHR_DETAIL_16(__VA_ARGS__))))
#define CHR_DETAIL_16(...) CHR_DETAIL_4(CHR_DETAIL_4(CHR_DETAIL_4(CHR_DETAIL_4(__VA_ARGS__))))
#define CHR_DETAIL_4(...) CHR_DETAIL_1(CHR_DETAIL_1(CHR_DETAIL_1(__VA_ARGS__)))
#define CHR_DETAIL_1(...) __VA_ARGS__
