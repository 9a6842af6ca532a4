// The atoms of one constraint: their slots, their order of age and their indexes. The arguments
// are in rows.hpp, so that this much is compiled once.
#pragma once

#include "../term/walk.hpp"
#include "index.hpp"

namespace chr::detail {

/// Makes sure that the next `push_back` cannot throw.
template <class T>
void make_room(std::vector<T> &items) {
  if (items.size() == items.capacity()) [[unlikely]]
    items.reserve(2 * items.size() + 4);
}

class table {
public:
  /// Set in an entry of `order` that searches pass over.
  static constexpr u32 hidden = u32{1} << 31U;

  struct row {
    u64 id = 0;        ///< When the atom was stored. 0 in a free slot.
    u64 stamp = 0;     ///< When it was last indexed. 0 once it has been removed.
    u32 position = 0;  ///< In `order`. In a free slot, the next free one.
    bool open = false; ///< It was stored with an unbound variable, so it may be woken.
  };

  std::vector<row> rows;
  std::vector<u32> order; ///< Slots, oldest first, with some holes.
  std::vector<hash_index> indexes;
  std::size_t size = 0;

  /// A table that rules sweep is kept almost free of holes.
  table(unsigned index_count, bool swept) : indexes(index_count), sparseness_(swept ? 32 : 2) {}
  table(const table &) = delete;
  virtual ~table() = default;

  /// Calls \p visitor for the unbound variables of an atom.
  virtual void visit_variables(u32 slot, variable_visitor visitor) const = 0;

  bool is_alive(u32 slot, u64 id) const { return rows[slot].id == id && rows[slot].stamp != 0; }
  /// Whether an atom is in the store, or a rollback can bring it back.
  bool remembers(u32 slot, u64 id) const { return rows[slot].id == id; }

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
    for (hash_index &index : indexes)
      index.erase(slot);
    rows[slot].stamp = 0;
    order[rows[slot].position] |= hidden;
    --size;
  }

  /// Frees the slot of a hidden atom.
  void forget(u32 slot) {
    order[rows[slot].position] = no_slot;
    rows[slot] = {0, 0, std::exchange(free_, slot)};
    for (++holes_; !order.empty() && order.back() == no_slot; --holes_) {
      order.pop_back();
      ids_.pop_back();
    }
    if (holes_ * sparseness_ > order.size())
      compact();
    destroy_arguments(slot);
  }

  /// Puts a hidden atom back, under its present keys, in the place that \p stamp gives it.
  void restore(u32 slot, u64 stamp) {
    std::size_t number = 0;
    for (hash_index &index : indexes) {
      const u32 hash = key_hash(slot, number++);
      u32 previous = no_slot;
      for (u32 at = index.first(hash); at != no_slot && rows[at].stamp > stamp; at = index.next(at))
        previous = at;
      index.reserve(rows.size());
      index.insert(slot, hash, previous);
    }
    rows[slot].stamp = stamp;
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
  /// The slot that `occupy` will take. After this, it and `hash_index::insert` cannot throw.
  u32 vacancy() {
    if (free_ == no_slot) {
      rows.push_back({0, 0, no_slot});
      free_ = static_cast<u32>(rows.size() - 1);
    }
    make_room(order);
    make_room(ids_);
    for (hash_index &index : indexes)
      index.reserve(rows.size());
    return free_;
  }

  void occupy(u64 id) {
    const u32 slot = std::exchange(free_, rows[free_].position);
    rows[slot] = {id, id, static_cast<u32>(order.size())};
    order.push_back(slot);
    ids_.push_back(id);
    ++size;
  }

private:
  virtual u32 key_hash(u32 slot, std::size_t index) const = 0;
  virtual void destroy_arguments(u32 slot) = 0;

  [[gnu::noinline]] void compact() {
    u32 kept = 0;
    for (std::size_t at = 0; at != order.size(); ++at) {
      if (order[at] == no_slot)
        continue;
      rows[order[at] & ~hidden].position = kept;
      order[kept] = order[at];
      ids_[kept++] = ids_[at];
    }
    order.resize(kept);
    ids_.resize(kept);
    holes_ = 0;
  }

  std::vector<u64> ids_; ///< Of the entries of `order`, holes too.
  std::size_t holes_ = 0;
  std::size_t sparseness_;
  u32 free_ = no_slot;
};

} // namespace chr::detail
