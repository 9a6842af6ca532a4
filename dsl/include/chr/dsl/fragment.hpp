// Pieces of a program under construction: flat arrays of nodes, and how they are joined.
//
// A fragment's type says only how large it is, so a thousand rules share a few dozen types. Packs
// are expanded into arrays and never folded, since Clang limits the length of a fold.
#pragma once

#include "describe.hpp"
#include "misuse.hpp"

#include <initializer_list>
#include <utility>

namespace chr::detail {

/// What a piece of a rule is, which decides where it may be used.
enum class sort : unsigned char {
  value,
  atom,
  goal,
  member,
  headless_rule,
  query,
  symbol,
  runtime
};

/// The base class of everything that the DSL builds for a rule. It also lets argument-dependent
/// look-up find the operators.
struct piece {};

template <class T>
concept is_piece = std::is_base_of_v<piece, T>;

template <class T>
concept is_application = is_piece<T> && requires {
  T::is_atom;
};

/// A C++ value, or a symbol applied to such values. It holds no `chr::var`.
template <class T>
concept variable_free = !is_piece<T> || is_application<T>;

template <sort Sort, unsigned Size, class Objects = layout::no_objects>
struct fragment : piece {
  static constexpr sort stands_as = Sort;
  static constexpr unsigned size = Size;

  node nodes[Size];
  Objects objects;
};

constexpr unsigned sum(std::initializer_list<unsigned> terms) {
  unsigned total = 0;
  // NOLINTNEXTLINE(modernize-loop-convert): a range-based loop takes more steps to evaluate.
  for (const unsigned *at = terms.begin(), *end = terms.end(); at != end; ++at)
    total += *at;
  return total;
}

template <class Indexes, class... Objects>
struct bundle_of;
template <unsigned... Index, class... Objects>
struct bundle_of<std::integer_sequence<unsigned, Index...>, Objects...> {
  using type = layout::bundle<layout::slot<Index, Objects>...>;
  static constexpr type make(const Objects &...objects) { return {{objects}...}; }
};

struct empty_bundle {
  using type = layout::no_objects;
};

template <class... Objects>
using bundler = std::conditional_t<
    sum({!std::is_same_v<Objects, layout::no_objects>...}) == 0, empty_bundle,
    bundle_of<std::make_integer_sequence<unsigned, sizeof...(Objects)>, Objects...>>;

/// The objects of \p Pieces, side by side.
template <class... Pieces>
using objects_t = typename bundler<decltype(Pieces::objects)...>::type;

template <class... Pieces>
constexpr objects_t<Pieces...> gather_objects([[maybe_unused]] const Pieces &...pieces) {
  if constexpr (std::is_same_v<objects_t<Pieces...>, layout::no_objects>)
    return {};
  else
    return bundler<decltype(Pieces::objects)...>::make(pieces.objects...);
}

constexpr node *copy_nodes(node *out, const node *from, unsigned count) {
#if defined(__clang__)
  __builtin_memcpy(out, from, count * sizeof(node)); // One step of constant evaluation.
#else
  for (unsigned i = 0; i < count; ++i)
    out[i] = from[i];
#endif
  return out + count;
}

/// The tree with \p root over \p children.
template <sort Sort, class... Children>
constexpr auto compose(const node &root, const Children &...children) {
  constexpr unsigned size = (1 + ... + Children::size);
  fragment<Sort, size, objects_t<Children...>> tree{{}, {root}, gather_objects(children...)};
  [[maybe_unused]] node *out = tree.nodes + 1;
  ((tree.nodes[0].size = size), ..., (out = copy_nodes(out, children.nodes, Children::size)));
  return tree;
}

/// \p tree with one more child of its root, made of \p part over \p children.
template <sort Sort, class Tree, class... Children>
constexpr auto extend(const Tree &tree, kind part, const Children &...children) {
  constexpr unsigned added = (1 + ... + Children::size);
  fragment<Sort, Tree::size + added, objects_t<Tree, Children...>> result{
      {}, {}, gather_objects(tree, children...)};
  node *out = copy_nodes(result.nodes, tree.nodes, Tree::size);
  result.nodes[0].size += added;
  ((*out++ = {part, added}), ..., (out = copy_nodes(out, children.nodes, Children::size)));
  return result;
}

template <class T>
constexpr sort sort_of() {
  if constexpr (is_piece<T>)
    return T::stands_as;
  else
    return handle<T> ? sort::runtime : sort::value;
}

/// The fault of using a `T` where only the sorts \p allowed may stand. It is \p otherwise if no
/// more specific one applies.
template <class T>
constexpr fault fault_as(std::initializer_list<sort> allowed, fault otherwise) {
  for (const sort each : allowed)
    if (sort_of<T>() == each)
      return fault::none;
  if (sort_of<T>() == sort::runtime)
    return fault::runtime_term;
  return sort_of<T>() == sort::symbol ? fault::not_applied : otherwise;
}

template <class T>
inline constexpr fault operand_fault = fault_as<T>({sort::value}, fault::not_an_operand);

constexpr fault first_fault(std::initializer_list<fault> faults) {
  // NOLINTNEXTLINE(modernize-loop-convert): a range-based loop takes more steps to evaluate.
  for (const fault *at = faults.begin(), *end = faults.end(); at != end; ++at)
    if (*at != fault::none)
      return *at;
  return fault::none;
}

/// Replaces a piece whose fault has been reported, so that no further errors follow. It is accepted
/// anywhere, and its rule is not checked further.
template <sort Sort>
struct placeholder_fragment : fragment<Sort, 1> {
  static constexpr bool is_reported = true;
};
template <sort Sort>
inline constexpr placeholder_fragment<Sort> placeholder{{{}, {{kind::target}}, {}}};

template <class T>
concept is_placeholder = requires {
  T::is_reported;
};

constexpr node named(kind what, std::string_view name) {
  return {what, 1, nullptr, nullptr, name.data(), name.size()};
}

template <class T>
constexpr auto constant(const T &value) {
  using leaf = fragment<sort::value, 1>;
  if constexpr (std::is_same_v<T, std::string_view> || c_string<std::decay_t<const T>>) {
    node text = named(kind::string, value);
    text.value = type_ptr<std::string>;
    return leaf{{}, {text}, {}};
  } else if constexpr (floating_type<T>) {
    const auto bits = __builtin_bit_cast(unsigned long long, static_cast<double>(value));
    return leaf{{}, {{kind::floating, 1, nullptr, type_ptr<T>, nullptr, bits}}, {}};
  } else if constexpr ((std::is_integral_v<T> || std::is_enum_v<T>)&&sizeof(T) <= 8) {
    // NOLINTNEXTLINE(bugprone-signed-char-misuse): the sign is meant to be extended.
    const auto bits = static_cast<unsigned long long>(value);
    return leaf{{}, {{kind::integer, 1, nullptr, type_ptr<T>, nullptr, bits}}, {}};
  } else {
    return fragment<sort::value, 1, layout::boxed<T>>{
        {}, {{kind::object, 1, nullptr, type_ptr<T>}}, {value}};
  }
}

/// Converts anything that may stand in a rule to a fragment.
template <class T>
constexpr decltype(auto) lower(const T &value) {
  if constexpr (!is_piece<T>)
    return constant(value);
  else if constexpr (requires { value.nodes; })
    return (value);
  else
    return value.to_fragment();
}

/// The operation \p what on \p operands.
template <class... Operands>
constexpr auto operation(kind what, const Operands &...operands) {
  constexpr fault first = first_fault({operand_fault<Operands>...});
  constexpr fault found = first == fault::runtime_term && (variable_free<Operands> && ...)
                              ? fault::query_arithmetic
                              : first;
  if constexpr (found == fault::none) {
    return compose<sort::value>({what}, lower(operands)...);
  } else {
    report<found, Operands...>();
    return placeholder<sort::value>;
  }
}

} // namespace chr::detail
