// A hash index over the slots of a table. It knows only hashes: matching tells keys apart.
#pragma once

#include "../term/cell.hpp"

namespace chr::detail {

inline constexpr u32 no_slot = ~u32{0};

constexpr u32 fold_hash(u64 hash) { return static_cast<u32>(hash >> 32U); }

/// The slots of one hash form a doubly linked chain, newest first. The chains' heads are kept by
/// open addressing, so a key with many atoms does not slow down the others.
class hash_index {
public:
  u32 first(u32 hash) const { return chains_ == 0 ? no_slot : buckets_[locate(hash)].head; }
  u32 next(u32 slot) const { return links_[slot].next; }
  u32 hash_of(u32 slot) const { return links_[slot].hash; }

  /// Makes sure that `insert` of a slot below \p slots allocates nothing.
  void reserve(std::size_t slots) {
    if (links_.size() < slots || 2 * (chains_ + 1) > buckets_.size()) [[unlikely]]
      grow(slots);
  }

  /// Links \p slot in after \p previous, or at the head of its chain.
  void insert(u32 slot, u32 hash, u32 previous = no_slot) {
    u32 following = no_slot;
    if (previous == no_slot) {
      bucket &home = buckets_[locate(hash)];
      following = home.head;
      chains_ += following == no_slot ? 1 : 0;
      home = {hash, slot};
    } else {
      following = std::exchange(links_[previous].next, slot);
    }
    links_[slot] = {following, previous, hash};
    if (following != no_slot)
      links_[following].previous = slot;
  }

  void erase(u32 slot) {
    const link gone = links_[slot];
    if (gone.next != no_slot)
      links_[gone.next].previous = gone.previous;
    if (gone.previous != no_slot)
      links_[gone.previous].next = gone.next;
    else if (gone.next != no_slot)
      buckets_[locate(gone.hash)].head = gone.next;
    else
      vacate(locate(gone.hash));
  }

private:
  struct link {
    u32 next;
    u32 previous;
    u32 hash;
  };
  struct bucket {
    u32 hash = 0;
    u32 head = no_slot;
  };

  /// The bucket of \p hash, or the free one where it would go.
  std::size_t locate(u32 hash) const {
    std::size_t at = hash >> shift_;
    while (buckets_[at].head != no_slot && buckets_[at].hash != hash)
      at = (at + 1) & mask_;
    return at;
  }

  /// Shifts back the buckets that probed past \p hole, so no tombstone is needed.
  void vacate(std::size_t hole) {
    for (std::size_t at = (hole + 1) & mask_; buckets_[at].head != no_slot; at = (at + 1) & mask_)
      if (((at - (buckets_[at].hash >> shift_)) & mask_) >= ((at - hole) & mask_))
        buckets_[std::exchange(hole, at)] = buckets_[at];
    buckets_[hole].head = no_slot;
    --chains_;
  }

  [[gnu::noinline]] void grow(std::size_t slots) {
    if (links_.size() < slots)
      links_.resize(slots + slots / 2);
    if (2 * (chains_ + 1) <= buckets_.size())
      return;
    const unsigned shift = buckets_.empty() ? 29 : shift_ - 1;
    const std::vector<bucket> old =
        std::exchange(buckets_, std::vector<bucket>(std::size_t{1} << (32 - shift)));
    shift_ = shift;
    mask_ = buckets_.size() - 1;
    for (const bucket &each : old)
      if (each.head != no_slot)
        buckets_[locate(each.hash)] = each;
  }

  std::vector<link> links_;
  std::vector<bucket> buckets_;
  std::size_t chains_ = 0;
  std::size_t mask_ = 0;
  unsigned shift_ = 0;
};

} // namespace chr::detail
