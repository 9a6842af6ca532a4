// The working memory of walks over terms.
#pragma once

#include "cell.hpp"

namespace chr::detail {

/// A stack of trivial values that allocates only when it gets deep.
template <class T>
class small_stack {
public:
  small_stack() {} // NOLINT(modernize-use-equals-default): it must not clear the array.

  bool empty() const { return size_ == 0; }
  T &top() { return size_ <= inline_capacity ? inline_[size_ - 1] : overflow_.back(); }

  void push(const T &value) {
    if (size_ < inline_capacity)
      inline_[size_] = value;
    else
      overflow_.push_back(value);
    ++size_;
  }

  T pop() {
    const T value = top();
    if (size_-- > inline_capacity)
      overflow_.pop_back();
    return value;
  }

private:
  static constexpr std::size_t inline_capacity = 16;
  T inline_[inline_capacity];
  std::size_t size_ = 0;
  buffer<T> overflow_;
};

/// Caches a walk's result for a compound or a pair of compounds. With it, walking a term with
/// shared subterms takes time by its size in memory, and not by its size as a tree.
class memo {
public:
  /// The word for this key, which is empty at first. It is valid until the next call.
  word &operator()(word a, word b = {}) {
    if (2 * used_ >= entries_.size())
      for (const entry &each :
           detail::exchange(entries_, buffer<entry>(used_ == 0 ? 16 : 2 * entries_.size())))
        if (!each.a.is_empty())
          locate(each.a, each.b) = each;
    entry &found = locate(a, b);
    if (found.a.is_empty()) {
      found = {a, b, {}};
      ++used_;
    }
    return found.value;
  }

private:
  struct entry {
    word a, b, value;
  };

  entry &locate(word a, word b) {
    for (u64 hash = mix(mix(0, a.bits), b.bits) >> 32U;; ++hash)
      if (entry &at = entries_[static_cast<std::size_t>(hash) & (entries_.size() - 1)];
          at.a.is_empty() || (at.a.bits == a.bits && at.b.bits == b.bits))
        return at;
  }

  buffer<entry> entries_;
  std::size_t used_ = 0;
};

} // namespace chr::detail
