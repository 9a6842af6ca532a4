// The atoms of one constraint: their slots, their order of age and their indexes. The arguments are
// in typed_table.hpp, so that this class is no template and is compiled once.
#pragma once

#include "index.hpp"
#include <chr/term/walk.hpp>

namespace chr::detail {

class table {
public:
  /// A flag in an entry of `order`, which makes searches skip it.
  static constexpr u32 hidden = u32{1} << 31U;

  struct row {
    u64 id = 0;    ///< When the atom was stored. 0 in a free slot.
    u64 stamp = 0; ///< When it was last indexed. 0 once it has been removed.
    /// Its index in `order`, if it has one. In a free slot, the next free slot.
    u32 position = no_slot;
    bool may_be_woken = false; ///< It was stored with an unbound variable, so it may be woken.
  };

  strided<row> rows;
  u32 slots = 0;
  /// The slots of the atoms, oldest first, with holes where some were removed. Unless rules scan
  /// the table, it lists only the atoms that were stored under a checkpoint.
  buffer<u32> order;

  std::size_t size = 0;

  explicit table(bool scanned) : scanned_(scanned) {}
  table(const table &) = delete;
  virtual ~table() = default;

  /// Calls \p visitor for the unbound variables of an atom.
  virtual void visit_variables(u32 slot, variable_visitor visitor) const = 0;

  bool is_alive(u32 slot, u64 id) const { return rows[slot].id == id && rows[slot].stamp != 0; }
  /// Whether an atom is in the store, or a rollback can bring it back.
  bool is_stored_or_restorable(u32 slot, u64 id) const { return rows[slot].id == id; }

  /// Appends the atoms in the store to \p atoms, as those of the table \p number.
  void list(buffer<atom_ref> &atoms, u32 number) const {
    for (u32 slot = 0; slot != slots; ++slot)
      if (rows[slot].stamp != 0)
        atoms.push_back({rows[slot].id, slot, number});
  }

  /// How many entries of `order` are older than \p id.
  std::size_t older_than(u64 id) const {
    std::size_t low = 0;
    for (std::size_t high = ids_.size(); low != high;) {
      const std::size_t middle = (low + high) / 2;
      if (ids_[middle] < id)
        low = middle + 1;
      else
        high = middle;
    }
    return low;
  }

  /// Takes an atom out of the store, but keeps it for `restore` or `forget`.
  void hide(u32 slot) {
    for (std::size_t i = 0; i != index_count_; ++i)
      indexes_[i].erase(slot);
    rows[slot].stamp = 0;
    if (rows[slot].position != no_slot)
      order[rows[slot].position] |= hidden;
    --size;
  }

  /// Frees the slot of a hidden atom.
  void forget(u32 slot) {
    vacate(rows[slot], slot);
    destroy_arguments(slot);
  }

  /// Puts a hidden atom back, under its present keys, in the place that \p stamp gives it.
  void restore(u32 slot, u64 stamp) {
    for (std::size_t i = 0; i != index_count_; ++i) {
      hash_index &index = indexes_[i];
      const u32 hash = key_hash(slot, i);
      u32 previous = no_slot;
      for (u32 at = index.first(hash); at != no_slot && rows[at].stamp > stamp; at = index.next(at))
        previous = at;
      index.reserve();
      index.insert(slot, hash, previous);
    }
    rows[slot].stamp = stamp;
    if (rows[slot].position != no_slot)
      order[rows[slot].position] = slot;
    ++size;
  }

  /// Frees every atom stored after \p time.
  void truncate(u64 time) {
    while (!order.empty() && ids_.back() > time) {
      const u32 slot = order.back() & ~hidden;
      if (rows[slot].stamp != 0)
        hide(slot);
      forget(slot);
    }
  }

protected:
  /// The slot that `occupy` will take, or `no_slot` if the table has to grow.
  u32 next_free_slot() const { return free_; }
  void add_slot() { free_ = slots++; }

  void set_indexes(hash_index *indexes, std::size_t count) {
    indexes_ = indexes;
    index_count_ = count;
  }

  /// After this, `occupy` cannot throw.
  void reserve_position() {
    order.make_room();
    ids_.make_room();
  }

  CHR_DETAIL_INLINE void vacate(row &header, u32 slot) {
    const u32 position = header.position;
    header = {0, 0, detail::exchange(free_, slot)};
    if (position != no_slot)
      unlist(position);
  }

  CHR_DETAIL_INLINE void occupy(row &header, u64 id, bool listed) {
    const u32 slot = detail::exchange(free_, header.position);
    header = {id, id, listed ? static_cast<u32>(order.size()) : no_slot};
    if (listed) {
      order.push_back(slot);
      ids_.push_back(id);
    }
    ++size;
  }

private:
  virtual u32 key_hash(u32 slot, std::size_t index) const = 0;
  virtual void destroy_arguments(u32 slot) = 0;
  virtual void order_changed() = 0;

  /// Leaves a hole at \p position of `order`. A table that rules scan is compacted sooner, so that
  /// it has almost no holes.
  [[gnu::noinline]] void unlist(u32 position) {
    order[position] = no_slot;
    for (++holes_; !order.empty() && order.back() == no_slot; --holes_) {
      order.pop_back();
      ids_.pop_back();
    }
    if (holes_ * (scanned_ ? 32 : 2) > order.size())
      compact();
  }

  [[gnu::noinline]] void compact() {
    u32 kept = 0;
    for (std::size_t at = 0; at != order.size(); ++at) {
      if (order[at] == no_slot)
        continue;
      rows[order[at] & ~hidden].position = kept;
      order[kept] = order[at];
      ids_[kept++] = ids_[at];
    }
    order.truncate(kept);
    ids_.truncate(kept);
    holes_ = 0;
    order_changed();
  }

  buffer<u64> ids_; ///< The id for each entry of `order`, holes included.
  hash_index *indexes_ = nullptr;
  std::size_t index_count_ = 0;
  std::size_t holes_ = 0;
  bool scanned_;
  u32 free_ = no_slot;
};

} // namespace chr::detail
