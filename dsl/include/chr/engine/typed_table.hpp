// A table together with the arguments of its atoms, typed by the constraint's parameters.
#pragma once

#include "table.hpp"

#include <optional>

namespace chr::detail {

/// The type that stores an argument of the parameter `P`.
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

template <class T>
concept scalar = std::is_arithmetic_v<T> || std::is_enum_v<T>;

template <class Arguments, bool Scanned, key_mask... Masks>
class typed_table;

template <unsigned... Index, class... Ts, bool Scanned, key_mask... Masks>
class typed_table<layout::bundle<layout::slot<Index, Ts>...>, Scanned, Masks...> final
    : public table {
public:
  using arguments = layout::bundle<layout::slot<Index, Ts>...>;
  /// Whether a table scan can read the arguments from one dense array.
  static constexpr bool has_column = Scanned && (scalar<Ts> && ...);

  hash_index indexes[sizeof...(Masks) != 0 ? sizeof...(Masks) : 1];

  typed_table() : table(Scanned) { set_indexes(indexes, sizeof...(Masks)); }

  const arguments &at(u32 slot) const { return *entries_[slot].held; }
  const row &row_at(u32 slot) const { return entries_[slot].header; }
  /// That array, which is parallel to `order`. A hole keeps the arguments of the atom that was
  /// there.
  const auto *column() const { return column_.data(); }

  /// Stores an atom and gives its slot. If it throws, the table is as it was.
  [[gnu::noinline]] u32 add(arguments &&added, u64 id, bool under_checkpoint) {
    [[maybe_unused]] const u32 hashes[] = {hash_key<Masks>(added)..., 0};
    if (next_free_slot() == no_slot)
      grow();
    const u32 slot = next_free_slot();
    if (Scanned || under_checkpoint)
      reserve_position();
    for (std::size_t i = 0; i != sizeof...(Masks); ++i)
      indexes[i].reserve();
    if constexpr (has_column) {
      if (column_.size() == order.size())
        column_.emplace_back();
      column_[order.size()] = added;
    }
    entries_[slot].held.emplace(std::move(added));
    occupy(entries_[slot].header, id, Scanned || under_checkpoint);
    for (std::size_t i = 0; i != sizeof...(Masks); ++i)
      indexes[i].insert(slot, hashes[i]);
    return slot;
  }

  /// Does what `hide` and then `forget` do.
  [[gnu::noinline]] void erase(u32 slot) {
    for (std::size_t i = 0; i != sizeof...(Masks); ++i)
      indexes[i].erase(slot);
    --size;
    vacate(entries_[slot].header, slot);
    entries_[slot].held.reset();
  }

  /// Whether an atom has an argument that is, or may hold, a variable.
  bool may_hold_variables([[maybe_unused]] u32 slot) const {
    return (may_hold_variable(field<Index>(at(slot))) || ...);
  }

  void visit_variables([[maybe_unused]] u32 slot,
                       [[maybe_unused]] variable_visitor visitor) const override {
    (visit_argument(field<Index>(at(slot)), visitor), ...);
  }

private:
  /// Keeps together all that a look-up or a removal touches, for locality. `grow` relies on the
  /// order of the members.
  struct entry {
    row header;
    hash_index::link links[sizeof...(Masks) != 0 ? sizeof...(Masks) : 1]{};
    std::optional<arguments> held;
  };

  [[gnu::noinline]] void grow() {
    if (entries_.size() == entries_.capacity()) {
      // The capacity grows fourfold, because reserved memory costs nothing until it is touched, and
      // moving the atoms does.
      entries_.reserve(4 * entries_.size() + 2);
      char *base = reinterpret_cast<char *>(entries_.data());
      rows = {base, sizeof(entry)};
      for (std::size_t i = 0; i != sizeof...(Masks); ++i)
        indexes[i].links = {base + sizeof(row) + i * sizeof(hash_index::link), sizeof(entry)};
    }
    entries_.emplace_back();
    add_slot();
  }

  void order_changed() override {
    if constexpr (has_column)
      for (std::size_t position = 0; position != order.size(); ++position)
        column_[position] = at(order[position] & ~hidden);
  }

  template <key_mask Mask>
  static u32 hash_key([[maybe_unused]] const arguments &of) {
    u64 hash = 0;
    ((hash = is_key(Mask, Index) ? extend_hash(hash, hash_argument(field<Index>(of))) : hash), ...);
    return fold_hash(hash);
  }

  template <class T>
  static bool may_hold_variable(const T &argument) {
    if constexpr (is_word<T>)
      return argument.is_cell() && !argument.template as<cell>()->ground;
    else
      return false;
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

  void destroy_arguments(u32 slot) override { entries_[slot].held.reset(); }

  buffer<entry> entries_;
  buffer<std::conditional_t<has_column, arguments, char>> column_;
};

} // namespace chr::detail
