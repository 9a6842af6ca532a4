// The members of a program: rules, invariants, inputs, examples, hints and trust.
#pragma once

#include "symbols.hpp"

#if defined(__clang__)
#define CHR_DETAIL_COLUMN __builtin_COLUMN()
#else
#define CHR_DETAIL_COLUMN 0
#endif

namespace chr {
namespace detail {

/// Used as a default argument, this gives the source location of the call.
constexpr node here(const char *file = __builtin_FILE(), unsigned line = __builtin_LINE(),
                    unsigned column = CHR_DETAIL_COLUMN) {
  return {kind::origin, 1, nullptr, nullptr, file, (0ULL + line) << 32U | column};
}

template <class T>
inline constexpr fault head_fault = fault_as<T>({sort::atom}, fault::not_a_head);
template <class T>
inline constexpr fault guard_fault = fault_as<T>({sort::value}, fault::not_a_guard);
template <class T>
inline constexpr fault goal_fault = fault_as<T>({sort::value, sort::atom, sort::goal},
                                                fault::not_an_operand);

template <sort Sort, fault Found, class Tree, class... Children>
constexpr auto add_part(const Tree &tree, kind part, [[maybe_unused]] const Children &...children) {
  if constexpr (Found == fault::none) {
    return extend<Sort>(tree, part, lower(children)...);
  } else {
    report<Found, Children...>();
    return extend<Sort>(tree, part, placeholder<sort::value>);
  }
}

/// A rule under construction. Its parts may come in any order, and more than once.
template <class Tree>
struct rule_builder : Tree {
  /// Heads that stay in the store.
  template <class... Atoms>
  [[nodiscard]] constexpr auto keep(const Atoms &...atoms) const {
    return next(add_part<with_heads<Atoms...>, first_fault({head_fault<Atoms>...})>(
        tree(), kind::kept, atoms...));
  }

  /// Heads that the rule takes out of the store.
  template <class... Atoms>
  [[nodiscard]] constexpr auto remove(const Atoms &...atoms) const {
    return next(add_part<with_heads<Atoms...>, first_fault({head_fault<Atoms>...})>(
        tree(), kind::removed, atoms...));
  }

  /// Conditions that must all hold.
  template <class... Conditions>
  [[nodiscard]] constexpr auto when(const Conditions &...conditions) const {
    return next(add_part<Tree::stands_as, first_fault({guard_fault<Conditions>...})>(
        tree(), kind::guard, conditions...));
  }

  /// Goals, run from left to right.
  template <class... Goals>
  [[nodiscard]] constexpr auto then(const Goals &...goals) const {
    return next(add_part<Tree::stands_as, first_fault({goal_fault<Goals>...})>(tree(), kind::body,
                                                                               goals...));
  }

  /// Asks the checker to count the rule among those that terminate.
  [[nodiscard]] constexpr auto inductive() const {
    return next(extend<Tree::stands_as>(tree(), kind::inductive));
  }

  /// Asks the checker to count the rule among those that need not terminate.
  [[nodiscard]] constexpr auto coinductive() const {
    return next(extend<Tree::stands_as>(tree(), kind::coinductive));
  }

private:
  template <class... Atoms>
  static constexpr sort with_heads = sizeof...(Atoms) != 0 ? sort::member : Tree::stands_as;

  constexpr const Tree &tree() const { return *this; }

  template <class Next>
  static constexpr rule_builder<Next> next(const Next &grown) {
    return {grown};
  }
};

template <class Tree>
struct invariant_builder : Tree {
  /// Forbids only the atoms that meet all of \p conditions.
  template <class... Conditions>
  [[nodiscard]] constexpr auto when(const Conditions &...conditions) const {
    const auto grown = add_part<Tree::stands_as, first_fault({guard_fault<Conditions>...})>(
        static_cast<const Tree &>(*this), kind::guard, conditions...);
    return invariant_builder<std::remove_const_t<decltype(grown)>>{grown};
  }
};

template <class... Atoms>
constexpr auto make_invariant(const node &origin, const Atoms &...atoms) {
  node root = named(kind::never, "never");
  root.size = 2;
  constexpr sort result = sizeof...(Atoms) != 0 ? sort::member : sort::headless_rule;
  const auto tree = add_part<result, first_fault({head_fault<Atoms>...})>(
      fragment<sort::member, 2>{{}, {root, origin}, {}}, kind::kept, atoms...);
  return invariant_builder<std::remove_const_t<decltype(tree)>>{tree};
}

template <class... Atoms>
using invariant_t = decltype(make_invariant(node{}, std::declval<const Atoms &>()...));

template <class Tree>
struct example_builder : Tree {
  /// The result: all the atoms of each constraint that it names, and equations; or `chr::fail`.
  template <class... Goals>
  [[nodiscard]] constexpr auto gives(const Goals &...goals) const {
    return add_part<sort::member, first_fault({goal_fault<Goals>...})>(
        static_cast<const Tree &>(*this), kind::body, goals...);
  }
};

template <class... Goals>
constexpr auto make_example(const node &origin, const Goals &...goals) {
  return add_part<sort::query, first_fault({goal_fault<Goals>...})>(
      fragment<sort::query, 2>{{}, {{kind::example, 2, nullptr, nullptr, "example"}, origin}, {}},
      kind::body, goals...);
}

template <class... Goals>
using example_t = example_builder<decltype(make_example(node{}, std::declval<const Goals &>()...))>;

template <class T>
inline constexpr fault input_fault = fault::not_an_input;
template <fixed_string Name, class... Parameters>
inline constexpr fault input_fault<constraint<Name, Parameters...>> = fault::none;

template <class... Constraints>
constexpr auto list_inputs([[maybe_unused]] kind list) {
  constexpr unsigned size = 1 + sizeof...(Constraints);
  constexpr fault found =
      size == 1 ? fault::not_an_input : first_fault({input_fault<Constraints>...});
  if constexpr (found == fault::none) {
    return fragment<sort::member, size>{
        {}, {{list, size}, {kind::input, 1, symbol_ptr<Constraints>}...}, {}};
  } else {
    report<found, Constraints...>();
    return placeholder<sort::member>;
  }
}

constexpr fragment<sort::value, 2> rule_name(std::string_view name) {
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the size follows.
  return {{}, {{kind::name, 2, nullptr, nullptr, name.data(), name.size()}, {kind::target}}, {}};
}

template <class Tree>
struct tactic_builder : Tree {
  /// The rules to apply after the first rule of the peak.
  template <class... Names>
  [[nodiscard]] constexpr auto left(const Names &...names) const {
    return add(kind::left, names...);
  }

  /// The rules to apply after the second rule of the peak.
  template <class... Names>
  [[nodiscard]] constexpr auto right(const Names &...names) const {
    return add(kind::right, names...);
  }

private:
  template <class... Names>
  constexpr auto add(kind side, const Names &...names) const {
    return tactic_builder<fragment<sort::member, Tree::size + 1 + 2 * sizeof...(Names)>>{
        extend<sort::member>(static_cast<const Tree &>(*this), side, rule_name(names)...)};
  }
};

using empty_rule = rule_builder<fragment<sort::headless_rule, 2>>;

} // namespace detail

/// Starts a rule. Its name must be unique among the program's own rules.
[[nodiscard]] constexpr detail::empty_rule rule(std::string_view name,
                                                const layout::node &origin = detail::here()) {
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the size follows.
  return {{{}, {{layout::kind::rule, 2, nullptr, nullptr, name.data(), name.size()}, origin}, {}}};
}

template <class Unnamed = void>
constexpr detail::empty_rule rule() {
  detail::report<detail::fault::no_name, Unnamed>();
  return {{{}, {{layout::kind::rule, 2, nullptr, nullptr, ""}, {layout::kind::target}}, {}}};
}

/// An invariant: no store holds these atoms together. It is a class because a variadic function
/// could not take its source location as a default argument.
template <class... Atoms>
struct never : detail::invariant_t<Atoms...> {
  constexpr explicit never(const Atoms &...atoms, const layout::node &origin = detail::here())
      : detail::invariant_t<Atoms...>(detail::make_invariant(origin, atoms...)) {}
};

template <class... Atoms>
never(const Atoms &...) -> never<Atoms...>;

/// Asks the checker whether a result depends on the order of the facts when the rules run in the
/// order written, in place of whether the rules are confluent.
inline constexpr detail::fragment<detail::sort::member, 1> in_order{
    {}, {{layout::kind::in_order}}, {}};

/// Inputs whose place in a query should not matter. Only rules may add a constraint that is no
/// input.
template <class... Constraints>
[[nodiscard]] constexpr auto facts(const Constraints &.../*constraints*/) {
  return detail::list_inputs<Constraints...>(layout::kind::facts);
}

/// Inputs whose place in a query is meant: requests, updates and events.
template <class... Constraints>
[[nodiscard]] constexpr auto commands(const Constraints &.../*constraints*/) {
  return detail::list_inputs<Constraints...>(layout::kind::commands);
}

/// A query, which the checker runs and compares with what `gives` states. It is a class for the
/// reason that `never` is.
template <class... Goals>
struct example : detail::example_t<Goals...> {
  constexpr explicit example(const Goals &...goals, const layout::node &origin = detail::here())
      : detail::example_t<Goals...>{detail::make_example(origin, goals...)} {}
};

template <class... Goals>
example(const Goals &...) -> example<Goals...>;

/// A hint: the ranks of rules, greatest first.
template <class... Names>
[[nodiscard]] constexpr auto order(const Names &...names) {
  using namespace detail;
  fragment<sort::member, 1 + 2 * sizeof...(Names)> tree{};
  node *out = tree.nodes;
  *out++ = {kind::order, tree.size};
  for (const std::string_view name : std::initializer_list<std::string_view>{names...})
    out = copy_nodes(out, rule_name(name).nodes, 2);
  return tree;
}

/// A hint: how the peaks of two rules are joined.
[[nodiscard]] constexpr auto tactic(std::string_view first, std::string_view second) {
  using namespace detail;
  return tactic_builder<fragment<sort::member, 5>>{
      compose<sort::member>({kind::tactic}, rule_name(first), rule_name(second))};
}

/// Says that two rules are meant to conflict. The verdict stays what it is.
[[nodiscard]] constexpr auto allow_conflict(std::string_view first, std::string_view second) {
  using namespace detail;
  return compose<sort::member>({kind::allow_conflict}, rule_name(first), rule_name(second));
}

/// Asks the checker to assume that the program is confluent.
inline constexpr detail::fragment<detail::sort::member, 1> assume_confluent{
    {}, {{layout::kind::assume_confluent}}, {}};

/// Asks the checker to assume that the rules marked inductive terminate.
inline constexpr detail::fragment<detail::sort::member, 1> assume_terminating{
    {}, {{layout::kind::assume_terminating}}, {}};

} // namespace chr

#undef CHR_DETAIL_COLUMN
