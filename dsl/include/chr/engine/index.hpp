// A hash index over the slots of a table. It stores only hashes, so the caller's matching must tell
// apart keys that collide.
#pragma once

#include <chr/term/cell.hpp>

namespace chr::detail {

inline constexpr u32 no_slot = ~u32{0};

/// Adds one part of a key to its hash. A key that is one small integer is its own hash.
constexpr u64 extend_hash(u64 hash, u64 part) { return hash * 0x9E3779B97F4A7C15ULL + part; }
constexpr u32 fold_hash(u64 hash) {
  return static_cast<u32>(hash) + static_cast<u32>(hash >> 32U) * 0x85EBCA6BU;
}

/// A view of one member of each element of an array, whose element type is not known here.
template <class T>
struct strided {
  char *first = nullptr;
  std::size_t stride = 0;

  T &operator[](u32 slot) const { return *reinterpret_cast<T *>(first + slot * stride); }
};

/// The slots of one hash form a doubly linked chain, newest first. The chains' heads are kept by
/// open addressing, so a key with many atoms does not slow down the others. Where keys turn out to
/// be small numbers that lie close together, they move to a plain array, which takes less cache.
class hash_index {
public:
  struct link {
    u32 next;
    u32 previous;
    u32 hash;
  };

  strided<link> links; ///< By slot. They are stored beside the atoms, in the table's memory.

  CHR_DETAIL_INLINE u32 first(u32 hash) const {
    return hash < dense_.size() ? dense_[hash] : buckets_[locate(hash)].head;
  }
  u32 next(u32 slot) const { return links[slot].next; }

  /// Starts to fetch the first atom of a chain, if it takes no search to find it.
  CHR_DETAIL_INLINE void prefetch(u32 hash) const {
    if (hash < dense_.size() && dense_[hash] != no_slot)
      __builtin_prefetch(&links[dense_[hash]]);
  }

  /// Makes sure that the next `insert` has room.
  CHR_DETAIL_INLINE void reserve() {
    if (2 * used_ >= mask_) [[unlikely]]
      grow();
  }

  /// Links \p slot in after \p previous, or at the head of its chain.
  CHR_DETAIL_INLINE void insert(u32 slot, u32 hash, u32 previous = no_slot) {
    const u32 following =
        detail::exchange(previous == no_slot ? head(hash) : links[previous].next, slot);
    links[slot] = {following, previous, hash};
    if (following != no_slot)
      links[following].previous = slot;
  }

  CHR_DETAIL_INLINE void erase(u32 slot) {
    const link gone = links[slot];
    if (gone.next != no_slot)
      links[gone.next].previous = gone.previous;
    if (gone.previous != no_slot)
      links[gone.previous].next = gone.next;
    else if (gone.hash < dense_.size())
      dense_[gone.hash] = gone.next;
    else
      replace_head(gone.hash, gone.next);
  }

private:
  struct bucket {
    u32 hash = 0;
    u32 head = no_slot;
  };

  std::size_t home(u32 hash) const { return hash * 0x9E3779B1U >> shift_; }

  /// The bucket of \p hash, or the free one where it would go.
  std::size_t locate(u32 hash) const {
    std::size_t at = home(hash);
    while (buckets_[at].head != no_slot && buckets_[at].hash != hash)
      at = (at + 1) & mask_;
    return at;
  }

  /// The head of a chain, for the caller to set.
  u32 &head(u32 hash) {
    if (hash < dense_.size())
      return dense_[hash];
    bucket &found = buckets_[locate(hash)];
    used_ += found.head == no_slot ? 1 : 0;
    found.hash = hash;
    return found.head;
  }

  /// Makes \p slot the head of the chain of \p hash. If that empties the chain, the buckets that
  /// probed past it shift back, so no tombstone is needed.
  [[gnu::noinline]] void replace_head(u32 hash, u32 slot) {
    std::size_t hole = locate(hash);
    if (slot == no_slot) {
      for (std::size_t at = (hole + 1) & mask_; buckets_[at].head != no_slot; at = (at + 1) & mask_)
        if (((at - home(buckets_[at].hash)) & mask_) >= ((at - hole) & mask_))
          buckets_[detail::exchange(hole, at)] = buckets_[at];
      --used_;
    }
    buckets_[hole].head = slot;
  }

  /// Chooses the size of `dense_`: the greatest power of two for which the hashes that would move
  /// out of the buckets fill at least a sixteenth of the added entries. \p rest is set to how many
  /// hashes stay in the buckets.
  std::size_t dense_size(std::size_t &rest) const {
    std::size_t by_width[33]{};
    for (const bucket &each : buckets_)
      if (each.head != no_slot)
        ++by_width[32 - __builtin_clz(each.hash | 1U)];
    std::size_t size = dense_.size();
    rest = used_;
    for (std::size_t width = 1, below = 0; width != 31; ++width) {
      below += by_width[width];
      if (below != 0 && 16 * below + dense_.size() >= std::size_t{1} << width) {
        size = std::size_t{1} << width;
        rest = used_ - below;
      }
    }
    return size;
  }

  [[gnu::noinline]] void grow() {
    std::size_t rest = 0;
    const std::size_t dense = dense_size(rest);
    unsigned shift = 29;
    while (std::size_t{1} << (32 - shift) < 3 * rest || std::size_t{8} << (32 - shift) < dense)
      --shift;
    buffer<bucket> old(std::size_t{1} << (32 - shift));
    for (dense_.reserve(dense); dense_.size() != dense;)
      dense_.push_back(no_slot);
    old.swap(buckets_);
    shift_ = shift;
    mask_ = buckets_.size() - 1;
    used_ = 0;
    for (const bucket &each : old)
      if (each.head != no_slot)
        head(each.hash) = each.head;
  }

  buffer<u32> dense_; ///< The heads of the chains of small hashes, indexed by hash.
  buffer<bucket> buckets_{2};
  std::size_t used_ = 0;
  std::size_t mask_ = 1;
  unsigned shift_ = 31;
};

} // namespace chr::detail
