#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <span>
#include <type_traits>

namespace ainfc::explore {

/// An array that may come to fill most of the memory. Unlike a std::vector it grows by realloc,
/// which remaps large blocks and so never holds two copies, and it asks for huge pages.
template <class T>
class BigArray {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  static BigArray zeros(std::size_t size) {
    BigArray array;
    array.adopt(std::calloc(size, sizeof(T)), size);
    array.size_ = size;
    return array;
  }

  /// Afterwards, growing up to `capacity` moves nothing.
  void reserve(std::size_t capacity) {
    if (capacity > capacity_) [[unlikely]] {
      grow(capacity);
    }
  }

  /// Adds `count` elements, which the caller must fill, and gives the first.
  T* extend(std::size_t count) {
    reserve(size_ + count);
    size_ += count;
    return data() + (size_ - count);
  }
  void push_back(const T& element) { *extend(1) = element; }
  void truncate(std::size_t size) { size_ = size; }

  std::size_t size() const { return size_; }
  T* data() { return data_.get(); }
  const T* data() const { return data_.get(); }
  T& operator[](std::size_t index) { return data()[index]; }
  const T& operator[](std::size_t index) const { return data()[index]; }
  std::span<const T> all() const { return {data(), size_}; }

 private:
  struct Free {
    void operator()(T* block) const { std::free(block); }
  };

  [[gnu::noinline]] void grow(std::size_t capacity) {
    capacity = std::max({capacity, capacity_ + capacity_ / 2, std::size_t{16}});
    adopt(std::realloc(data_.get(), capacity * sizeof(T)), capacity);
  }

  void adopt(void* block, std::size_t capacity) {
    if (block == nullptr) throw std::bad_alloc();
    [[maybe_unused]] const T* reallocated = data_.release();
    data_.reset(static_cast<T*>(block));
    capacity_ = capacity;

    constexpr std::size_t kWorthHugePages = std::size_t{4} << 20;
    constexpr std::size_t kPage = 4096;
    if (capacity * sizeof(T) < kWorthHugePages) return;
    const std::size_t into_page = reinterpret_cast<std::uintptr_t>(block) % kPage;
    madvise(static_cast<char*>(block) - into_page, capacity * sizeof(T) + into_page, MADV_HUGEPAGE);
  }

  std::unique_ptr<T, Free> data_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace ainfc::explore
