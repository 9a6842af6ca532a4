// A table together with the arguments of its atoms, typed by the constraint's parameters.
#pragma once

#include "table.hpp"

#include <optional>

namespace chr::detail {

/// What holds an argument of the parameter `P`.
template <class P>
using argument_t = std::conditional_t<handle<P>, owned, storage_t<P>>;

template <class T>
concept is_word = std::is_base_of_v<word, std::remove_cvref_t<T>>;

template <unsigned Index, class T>
CHR_DETAIL_INLINE constexpr T &field(layout::slot<Index, T> &from) {
  return from.objects;
}
template <unsigned Index, class T>
CHR_DETAIL_INLINE constexpr const T &field(const layout::slot<Index, T> &from) {
  return from.objects;
}

template <unsigned... Index>
using indices = std::integer_sequence<unsigned, Index...>;
template <unsigned Count>
using up_to = std::make_integer_sequence<unsigned, Count>;

template <class Indices, class... Ts>
struct record_of;
template <unsigned... Index, class... Ts>
struct record_of<indices<Index...>, Ts...> {
  using type = layout::bundle<layout::slot<Index, Ts>...>;
};

/// A tuple that is cheap to compile. Its members are read with `field`.
template <class... Ts>
using record = typename record_of<up_to<sizeof...(Ts)>, Ts...>::type;

template <class T>
CHR_DETAIL_INLINE u64 hash_argument(const T &argument) {
  if constexpr (is_word<T>)
    return hash_term(argument);
  else
    return hash_value(argument);
}

/// The parameters that an index is keyed on, as bits.
using key_mask = u64;

constexpr bool is_key(key_mask mask, unsigned parameter) {
  return parameter < 64 && (mask >> parameter & 1U) != 0;
}

template <class Arguments, key_mask... Masks>
class rows_of;

template <unsigned... Index, class... Ts, key_mask... Masks>
class rows_of<layout::bundle<layout::slot<Index, Ts>...>, Masks...> final : public table {
public:
  using arguments = layout::bundle<layout::slot<Index, Ts>...>;

  explicit rows_of(bool swept) : table(sizeof...(Masks), swept) {}

  const arguments &at(u32 slot) const { return *arguments_[slot]; }
  /// By slot.
  const std::optional<arguments> *contents() const { return arguments_.data(); }

  /// Stores an atom and gives its slot. If it throws, the table is as it was.
  [[gnu::noinline]] u32 add(arguments added, u64 id) {
    [[maybe_unused]] const u32 hashes[] = {hash_key<Masks>(added)..., 0};
    const u32 slot = vacancy();
    if (slot == arguments_.size())
      arguments_.emplace_back();
    arguments_[slot].emplace(std::move(added));
    occupy(id);
    for (std::size_t i = 0; i != sizeof...(Masks); ++i)
      indexes[i].insert(slot, hashes[i]);
    return slot;
  }

  void visit_variables([[maybe_unused]] u32 slot,
                       [[maybe_unused]] variable_visitor visitor) const override {
    (visit_argument(field<Index>(at(slot)), visitor), ...);
  }

private:
  template <key_mask Mask>
  static u32 hash_key([[maybe_unused]] const arguments &of) {
    u64 hash = 0;
    ((hash = is_key(Mask, Index) ? mix(hash, hash_argument(field<Index>(of))) : hash), ...);
    return fold_hash(hash);
  }

  template <class T>
  static void visit_argument(const T &argument, variable_visitor visitor) {
    if constexpr (is_word<T>)
      for_each_variable(argument, visitor);
    else if constexpr (requires { argument->visit_variables(visitor); })
      argument->visit_variables(visitor);
  }

  u32 key_hash(u32 slot, std::size_t index) const override {
    u32 (*const hashers[])(const arguments &) = {hash_key<Masks>..., nullptr};
    return hashers[index](at(slot));
  }

  void destroy_arguments(u32 slot) override { arguments_[slot].reset(); }

  std::vector<std::optional<arguments>> arguments_;
};

} // namespace chr::detail
