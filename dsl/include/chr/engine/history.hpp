// The propagation history of one rule: the tuples of atoms that it has fired on.
#pragma once

#include "table.hpp"

namespace chr::detail {

/// A log of tuples in order of time, with hash chains through it. A rollback pops entries from its
/// end. Before the log grows, it drops the tuples of which an atom is gone for good. Entries are
/// linked into the chains only when a look-up needs them.
class history {
public:
  /// \p tables has the table of each head.
  explicit history(buffer<const table *> tables)
      : tables_(std::move(tables)), stride_(header + 3 * tables_.size()) {}

  bool contains(const u32 *slots) {
    if (size_ == 0)
      return false;
    if (linked_ != size_)
      link_all();
    const u32 hash = hash_of(slots);
    if ((buckets_[hash >> shift_].filter & filter_bit(hash)) == 0)
      return false;
    for (u32 at = buckets_[hash >> shift_].head; at != no_slot; at = entry(at)[next_field])
      if (is_tuple(entry(at), slots))
        return true;
    return false;
  }

  /// Records a tuple. \p time is that of the newest checkpoint.
  void insert(const u32 *slots, u64 time) {
    if (size_ >= purge_at_)
      purge();
    if (time != 0 && (epochs_.empty() || epochs_.back().time != time))
      epochs_.push_back({time, size_});
    if (size_ == blocks_.size() * block_entries)
      blocks_.push_back(buffer<u32>(block_entries * stride_));
    u32 *added = entry(size_);
    for (std::size_t i = 0; i != tables_.size(); ++i) {
      const u64 id = tables_[i]->rows[slots[i]].id;
      added[header + 3 * i] = slots[i];
      added[header + 3 * i + 1] = static_cast<u32>(id);
      added[header + 3 * i + 2] = static_cast<u32>(id >> 32U);
    }
    added[hash_field] = hash_of(slots);
    ++size_;
  }

  /// Forgets what was recorded since the checkpoint of \p time.
  void truncate(u64 time) {
    for (; !epochs_.empty() && epochs_.back().time >= time; epochs_.pop_back())
      for (size_ = epochs_.back().start; linked_ > size_;) {
        const u32 *last = entry(--linked_);
        buckets_[last[hash_field] >> shift_].head = last[next_field];
      }
  }

  /// Closes the checkpoint of \p time: what was recorded since then now belongs to the enclosing
  /// checkpoint, of time \p outer.
  void merge(u64 time, u64 outer) {
    u32 start = no_slot;
    for (; !epochs_.empty() && epochs_.back().time >= time; epochs_.pop_back())
      start = epochs_.back().start;
    if (start != no_slot && outer != 0 && (epochs_.empty() || epochs_.back().time != outer))
      epochs_.push_back({outer, start});
  }

private:
  // An entry is these fields, then the slot and the two halves of the id of each atom.
  static constexpr std::size_t next_field = 0;
  static constexpr std::size_t hash_field = 1;
  static constexpr std::size_t header = 2;
  static constexpr std::size_t block_entries = 128;

  struct bucket {
    u32 head = no_slot;
    /// A Bloom filter with a bit for each entry of the chain. It answers most misses without
    /// walking the chain.
    u32 filter = 0;
  };

  /// The entries from `start` on were made under the checkpoint of `time`.
  struct epoch {
    u64 time;
    u32 start;
  };

  static u32 filter_bit(u32 hash) { return u32{1} << (hash & 31U); }
  static u64 id_in(const u32 *atom) { return u64{atom[2]} << 32U | atom[1]; }

  u32 *entry(u32 at) const { return &blocks_[at / block_entries][at % block_entries * stride_]; }

  u32 hash_of(const u32 *slots) const {
    u64 hash = 0;
    for (std::size_t i = 0; i != tables_.size(); ++i)
      hash = mix(hash, tables_[i]->rows[slots[i]].id);
    return static_cast<u32>(hash >> 32U);
  }

  bool is_tuple(const u32 *recorded, const u32 *slots) const {
    for (std::size_t i = 0; i != tables_.size(); ++i)
      if (id_in(recorded + header + 3 * i) != tables_[i]->rows[slots[i]].id)
        return false;
    return true;
  }

  bool is_needed(const u32 *recorded) const {
    for (std::size_t i = 0; i != tables_.size(); ++i)
      if (const u32 *atom = recorded + header + 3 * i;
          !tables_[i]->is_stored_or_restorable(*atom, id_in(atom)))
        return false;
    return true;
  }

  void link_all() {
    if (linked_ == 0 || size_ > 4 * buckets_.size()) {
      unsigned shift = 28;
      while ((u64{2} << (32 - shift)) < size_)
        --shift;
      buckets_ = buffer<bucket>(std::size_t{1} << (32 - shift));
      shift_ = shift;
      linked_ = 0;
    }
    for (; linked_ != size_; ++linked_) {
      u32 *linked = entry(linked_);
      bucket &home = buckets_[linked[hash_field] >> shift_];
      linked[next_field] = detail::exchange(home.head, linked_);
      home.filter |= filter_bit(linked[hash_field]);
    }
  }

  [[gnu::noinline]] void purge() {
    u32 kept = 0;
    epoch *boundary = epochs_.begin();
    for (u32 at = 0; at <= size_; ++at) {
      for (; boundary != epochs_.end() && boundary->start == at; ++boundary)
        boundary->start = kept;
      if (at != size_ && is_needed(entry(at)) && kept++ != at)
        __builtin_memcpy(entry(kept - 1), entry(at), stride_ * sizeof(u32));
    }
    linked_ = kept == size_ ? linked_ : 0;
    size_ = kept;
    purge_at_ = 3 * std::size_t{kept} + block_entries;
  }

  buffer<const table *> tables_;
  std::size_t stride_;
  buffer<buffer<u32>> blocks_;
  buffer<bucket> buckets_;
  buffer<epoch> epochs_;
  std::size_t purge_at_ = 0;
  u32 linked_ = 0; ///< How many entries are in chains.
  u32 size_ = 0;
  unsigned shift_ = 0;
};

} // namespace chr::detail
