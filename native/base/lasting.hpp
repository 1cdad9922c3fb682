// Memory for what a cache keeps long after its job. glibc gives each thread a store of its own that hardly ever
// shrinks, so a cache that many threads fill in turn would come to occupy far more than it holds. These blocks lie in
// pages of their own instead, and a page goes back to the system with the last block on it.
#pragma once

#include <cstddef>
#include <vector>

namespace fmm {

/// Aligned as by `new`. Throws std::bad_alloc. The room of a block is not used again, so arrays should not grow.
void* allocateLasting(size_t bytes);
void releaseLasting(void* block, size_t bytes) noexcept;

template <class T>
struct LastingAllocator {
  using value_type = T;

  LastingAllocator() = default;
  template <class U>
  LastingAllocator(const LastingAllocator<U>& /*other*/) {}

  T* allocate(size_t count) { return static_cast<T*>(allocateLasting(count * sizeof(T))); }
  void deallocate(T* block, size_t count) noexcept { releaseLasting(block, count * sizeof(T)); }
  bool operator==(const LastingAllocator&) const = default;
};

template <class T>
using LastingArray = std::vector<T, LastingAllocator<T>>;

}  // namespace fmm
