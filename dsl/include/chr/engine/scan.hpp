// The two ways to iterate over the candidates for a head, both newest first. Each can resume from a
// cursor after a body has changed the table, and then skips the atoms that were added since.
#pragma once

#include "runtime.hpp"

namespace chr::detail {

/// Iterates over all atoms of a table.
class table_scan {
public:
  CHR_DETAIL_INLINE explicit table_scan(const table &of) : table_(of), left_(of.order.size()) {}

  /// Moves to the atom of \p from. If that was removed, moves to the next and returns false.
  CHR_DETAIL_INLINE bool seek(const cursor &from) {
    const bool found = table_.is_alive(from.slot, from.stamp);
    left_ = found ? table_.rows[from.slot].position + 1 : table_.older_than(from.stamp);
    return found;
  }

  CHR_DETAIL_INLINE bool done() const { return left_ == 0; }
  CHR_DETAIL_INLINE bool at_hole() const { return (slot() & table::hidden) != 0; }
  CHR_DETAIL_INLINE u32 slot() const { return table_.order[position()]; }
  CHR_DETAIL_INLINE std::size_t position() const { return left_ - 1; }
  CHR_DETAIL_INLINE void advance(std::size_t by = 1) { left_ -= by; }
  CHR_DETAIL_INLINE cursor place() const { return {table_.rows[slot()].id, 0, slot(), no_slot}; }

private:
  const table &table_;
  std::size_t left_;
};

/// Iterates over the atoms with one hash in an index.
class index_scan {
public:
  CHR_DETAIL_INLINE index_scan(const table &of, const hash_index &index, u32 hash)
      : table_(of), index_(index), slot_(index_.first(hash)) {}

  /// Moves to the atom of \p from. If that was removed, moves to the next and returns false.
  CHR_DETAIL_INLINE bool seek(const cursor &from) {
    const bool found = table_.rows[from.slot].stamp == from.stamp;
    if (found)
      slot_ = from.slot;
    else if (from.next_slot == no_slot || table_.rows[from.next_slot].stamp == from.next_stamp)
      slot_ = from.next_slot;
    else
      while (!done() && table_.rows[slot_].stamp > from.stamp)
        advance();
    return found;
  }

  CHR_DETAIL_INLINE bool done() const { return slot_ == no_slot; }
  CHR_DETAIL_INLINE static bool at_hole() { return false; }
  CHR_DETAIL_INLINE u32 slot() const { return slot_; }
  CHR_DETAIL_INLINE u32 position() const { return slot_; }
  CHR_DETAIL_INLINE void advance() { slot_ = index_.next(slot_); }

  CHR_DETAIL_INLINE cursor place() const {
    const u32 next = index_.next(slot_);
    return {table_.rows[slot_].stamp, next != no_slot ? table_.rows[next].stamp : 0, slot_, next};
  }

private:
  const table &table_;
  const hash_index &index_;
  u32 slot_;
};

} // namespace chr::detail
