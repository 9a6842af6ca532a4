// The engine's growable array. With `std::vector` in its place, instantiating it for the engine's
// own types would nearly double the time that it takes to include <chr/chr.hpp>.
#pragma once

#include <cstddef>
#include <new>

namespace chr::detail {

/// Its members mean what those of `std::vector` do. It can be moved, but not copied.
template <class T>
class buffer {
public:
  buffer() = default;
  explicit buffer(std::size_t count) : buffer() { resize(count); }
  buffer(buffer &&other) noexcept { swap(other); }

  ~buffer() {
    clear();
    if constexpr (is_overaligned)
      ::operator delete (items_, std::align_val_t{alignof(T)});
    else
      ::operator delete(static_cast<void *>(items_));
  }

  buffer &operator=(buffer &&other) noexcept {
    swap(other);
    return *this;
  }

  void swap(buffer &other) noexcept {
    T *items = items_;
    const std::size_t size = size_;
    const std::size_t capacity = capacity_;
    items_ = other.items_, size_ = other.size_, capacity_ = other.capacity_;
    other.items_ = items, other.size_ = size, other.capacity_ = capacity;
  }

  bool empty() const { return size_ == 0; }
  std::size_t size() const { return size_; }
  std::size_t capacity() const { return capacity_; }
  T *data() const { return items_; }
  T *begin() const { return items_; }
  T *end() const { return items_ + size_; }
  T &back() const { return items_[size_ - 1]; }
  T &operator[](std::size_t index) const { return items_[index]; }

  /// Makes sure that adding one item allocates nothing.
  void make_room() {
    if (size_ == capacity_) [[unlikely]]
      reserve(2 * size_ + 2);
  }

  void push_back(T item) {
    make_room();
    new (end_address()) T(static_cast<T &&>(item));
    ++size_;
  }

  void emplace_back() {
    make_room();
    new (end_address()) T();
    ++size_;
  }

  void pop_back() { items_[--size_].~T(); }
  void clear() { truncate(0); }

  void truncate(std::size_t count) {
    while (size_ > count)
      pop_back();
  }

  void resize(std::size_t count) {
    truncate(count);
    for (reserve(count); size_ < count; ++size_)
      new (end_address()) T();
  }

  /// Takes out \p count items from \p first on.
  void erase(std::size_t first, std::size_t count) {
    for (std::size_t at = first; at + count != size_; ++at)
      items_[at] = static_cast<T &&>(items_[at + count]);
    truncate(size_ - count);
  }

  [[gnu::noinline]] void reserve(std::size_t count) {
    if (count <= capacity_)
      return;
    buffer grown;
    const std::size_t bytes =
        count * sizeof(T); // NOLINT(bugprone-sizeof-expression): T may be a pointer.
    if constexpr (is_overaligned)
      grown.items_ = static_cast<T *>(::operator new (bytes, std::align_val_t{alignof(T)}));
    else
      grown.items_ = static_cast<T *>(::operator new(bytes));
    grown.capacity_ = count;
    for (; grown.size_ != size_; ++grown.size_)
      if constexpr (noexcept(T(static_cast<T &&>(*items_))))
        new (grown.end_address()) T(static_cast<T &&>(items_[grown.size_]));
      else
        new (grown.end_address()) T(items_[grown.size_]);
    swap(grown);
  }

private:
  static constexpr bool is_overaligned = alignof(T) > __STDCPP_DEFAULT_NEW_ALIGNMENT__;

  void *end_address() const { return static_cast<void *>(end()); }

  T *items_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

} // namespace chr::detail
