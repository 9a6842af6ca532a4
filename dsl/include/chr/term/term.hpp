// The handles by which C++ code holds terms: `chr::term`, `chr::ground_term`, `chr::logical<T>`.
#pragma once

#include "print.hpp"
#include <chr/dsl/operators.hpp>
#include <chr/dsl/symbols.hpp>

#include <iosfwd>

namespace chr {
namespace detail {

/// The base class of the handles. It also lets argument-dependent look-up find their `==`.
class term_handle {
public:
  /// Whether it has a value. The value may itself hold unbound variables.
  [[nodiscard]] bool bound() const { return !get().is_empty() && !get().is(cell_kind::variable); }
  /// Whether it holds no unbound variable.
  [[nodiscard]] bool ground() const { return bound() && is_ground_now(held_); }

  /// The handle `Handle` for \p held.
  template <class Handle>
  friend Handle wrap(owned held);

  friend const owned &unwrap(const term_handle &handle) {
    if (handle.held_.is_empty())
      misuse("a term is empty: give it a value, or take a variable from solver.fresh()");
    return handle.held_;
  }

protected:
  term_handle() = default;
  explicit term_handle(owned held) : held_(std::move(held)) {}

  word get() const { return resolve(held_); }

private:
  owned held_;
};

template <class Handle>
Handle wrap(owned held) {
  Handle result;
  result.held_ = std::move(held);
  return result;
}

template <class T>
concept functor_application = is_application<T> && !T::is_atom;

/// \p value as a term that a variable of type `T` can have.
template <class T, class Value>
owned to_term(const Value &value, heap *home = nullptr) {
  if constexpr (handle<Value>) {
    return unwrap(value);
  } else if constexpr (is_application<Value>) {
    return value.apply([home](const auto &...arguments) {
      [[maybe_unused]] const owned held[] = {to_term<term>(arguments, home)..., owned()};
      word words[sizeof...(arguments) + 1];
      for (std::size_t i = 0; i != sizeof...(arguments); ++i)
        words[i] = held[i];
      return make_compound(home, symbol_ptr<typename Value::symbol>, words);
    });
  } else if constexpr (std::is_same_v<T, term>) {
    return make_value<T>(value);
  } else if constexpr (string_type<T>) {
    return make_value<T>(std::string_view(value));
  } else {
    return make_value<T>(static_cast<T>(value));
  }
}

/// \p value as one side of an equation between terms of type `T`. An integer is converted only
/// where C++ would do so to compare it, so one that is out of range stays unequal to every `T`.
template <class T, class Value>
owned to_side(const Value &value) {
  if constexpr (integer_type<T> && integer_type<Value>)
    if (rank_of<Value>() > rank_of<T>() || sizeof(T) < sizeof(int))
      if (!is_value_of<T>(value))
        return make_value<Value>(value);
  return to_term<T>(value);
}

/// What comparing a solver's terms gives: a goal for `tell`, and as a `bool`, their identity.
struct equation {
  owned left;
  owned right;

  operator bool() const { return same_term(left, right); }
};

template <class A, class B>
requires query_operands<A, B> equation operator==(const A &a, const B &b) {
  using side = std::conditional_t<handle<A>, A, std::conditional_t<handle<B>, B, term>>;
  constexpr fault found = first_fault({argument_fault<side, A>(), argument_fault<side, B>()});
  report<found, A, B>();
  if constexpr (found == fault::none)
    return {to_side<value_t<side>>(a), to_side<value_t<side>>(b)};
  else
    return {};
}

/// Whether two terms differ at present.
template <class A, class B>
requires query_operands<A, B>
bool operator!=(const A &a, const B &b) { return !static_cast<bool>(a == b); }

} // namespace detail

/// An integer, a functor applied to terms, or a solver's variable. Copies share the term, and see
/// its bindings. It stays valid after its solver has gone.
class term : public detail::term_handle {
public:
  /// An empty term, good only for being assigned to.
  term() = default;

  template <class Value>
  requires detail::integer_type<Value> || detail::functor_application<Value>
  term(const Value &value) : term_handle(detail::to_term<term>(value)) {}

  template <detail::term_integer T>
  term(const logical<T> &variable) : term_handle(variable) {}

  [[nodiscard]] bool is_integer() const { return detail::holds<std::int64_t>(get()); }

  [[nodiscard]] std::int64_t integer() const {
    if (!is_integer())
      detail::misuse("a term is no integer: ask is_integer() first");
    return detail::value_of<std::int64_t>(get());
  }

  /// Whether it is an application of this functor.
  template <fixed_string Name, std::size_t Arity>
  [[nodiscard]] bool is(const functor<Name, Arity> & /*root*/) const {
    return detail::functor_of(get()) == detail::symbol_ptr<functor<Name, Arity>>;
  }

  /// The name of its functor. It is empty for an integer or a variable.
  [[nodiscard]] std::string_view name() const {
    const layout::symbol *root = detail::functor_of(get());
    return root != nullptr ? root->name : "";
  }

  [[nodiscard]] std::size_t arity() const {
    const layout::symbol *root = detail::functor_of(get());
    return root != nullptr ? root->arity : 0;
  }

  /// An argument of its functor, from 0.
  [[nodiscard]] term operator[](std::size_t index) const {
    if (index >= arity())
      detail::misuse("a term has no such argument: keep the index below arity()");
    return detail::wrap<term>(get().as<detail::compound_cell>()->arguments()[index]);
  }

  /// A copy with the present bindings written in, which a rollback leaves as it is.
  [[nodiscard]] term snapshot() const { return detail::wrap<term>(detail::detach(unwrap(*this))); }

  [[nodiscard]] std::string to_string() const { return detail::term_text(get()); }
};

/// A term without unbound variables.
class ground_term : public term {
public:
  ground_term() = default;

  template <class Value>
  requires std::is_convertible_v<const Value &, term> ground_term(const Value &value)
      : term(value) {
    if (!ground())
      detail::misuse("a ground term holds an unbound variable: bind it first, or use chr::term");
  }
};

/// A value of type `T`, or a solver's variable that stands for one.
template <class T>
class logical : public detail::term_handle {
public:
  /// An empty handle, good only for being assigned to.
  logical() = default;

  template <class Value>
  requires(!detail::handle<Value> && !detail::is_piece<Value> && detail::accepts<T, Value>())
      logical(const Value &value)
      : term_handle(detail::to_term<T>(value)) {}

  /// Takes a variable from `solver.fresh()`.
  logical(const term &variable) : term_handle(variable) {}

  [[nodiscard]] bool has_value() const { return detail::holds<T>(get()); }

  [[nodiscard]] detail::storage_t<T> value() const {
    if (!has_value())
      detail::misuse("a logical variable has no value of its type: ask has_value() first");
    return detail::value_of<T>(get());
  }

  [[nodiscard]] detail::storage_t<T> operator*() const { return value(); }

  template <class Char, class Traits>
  friend std::basic_ostream<Char, Traits> &operator<<(std::basic_ostream<Char, Traits> &out,
                                                      const logical &shown) {
    detail::print_value<T>(out, shown.get());
    return out;
  }
};

template <class Char, class Traits, class Term>
requires std::is_base_of_v<term, Term> std::basic_ostream<Char, Traits>
&operator<<(std::basic_ostream<Char, Traits> &out, const Term &shown) {
  return out << shown.to_string().c_str();
}

} // namespace chr

template <>
struct std::hash<chr::ground_term> {
  std::size_t operator()(const chr::ground_term &key) const {
    return static_cast<std::size_t>(chr::detail::hash_term(unwrap(key)));
  }
};
