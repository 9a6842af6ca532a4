// The container that `solver::all` returns. It is no `std::vector`, because including <vector>
// would add a sixth to the time that it takes to compile the DSL's header.
#pragma once

#include "term/buffer.hpp"

namespace chr {

/// A contiguous range that owns its items. Its members mean what those of `std::vector` do.
template <class T>
class listing {
public:
  using value_type = T;
  using size_type = std::size_t;
  using iterator = T *;
  using const_iterator = const T *;

  listing() = default;
  explicit listing(detail::buffer<T> items) : items_(static_cast<detail::buffer<T> &&>(items)) {}
  listing(const listing &other) {
    items_.reserve(other.size());
    for (const T &item : other)
      items_.push_back(item);
  }
  listing(listing &&other) noexcept = default;
  listing &operator=(listing other) noexcept {
    items_.swap(other.items_);
    return *this;
  }
  ~listing() = default;

  [[nodiscard]] bool empty() const { return items_.empty(); }
  [[nodiscard]] size_type size() const { return items_.size(); }
  iterator begin() { return items_.begin(); }
  iterator end() { return items_.end(); }
  const_iterator begin() const { return items_.begin(); }
  const_iterator end() const { return items_.end(); }
  const T &front() const { return items_[0]; }
  const T &back() const { return items_.back(); }
  const T &operator[](size_type index) const { return items_[index]; }

  friend bool operator==(const listing &left, const listing &right) {
    size_type equal = 0;
    while (equal < left.size() && equal < right.size() && left[equal] == right[equal])
      ++equal;
    return equal == left.size() && equal == right.size();
  }

private:
  detail::buffer<T> items_;
};

} // namespace chr
