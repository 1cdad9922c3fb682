#include "base/lasting.hpp"

#include <array>
#include <cstdint>
#include <mutex>
#include <new>
#include <utility>

#include "base/virtual_memory.hpp"

// Other systems keep their own allocator, and the sanitizers must see each block.
#if defined(__linux__) && !defined(FMM_SANITIZE)
#define FMM_LASTING_PAGES
#include <sys/mman.h>
#endif

namespace fmm {
namespace {

#ifdef FMM_LASTING_PAGES
constexpr size_t segmentBytes = size_t{1} << 20, smallestPage = 4096;
/// Anything larger is a mapping of its own. A process may have only about 65,000 of those.
constexpr size_t largestInSegment = segmentBytes / 8;

void* mapOrThrow(size_t bytes) {
  void* pages = mapPages(bytes);
  if (!pages) throw std::bad_alloc();
  return pages;
}

/// Stands at the start of a mapping, which is filled once from front to back.
class alignas(std::max_align_t) Segment {
 public:
  static Segment* open() {
    void* pages = mapOrThrow(segmentBytes);
    // A huge page would fill the gaps again.
    madvise(pages, segmentBytes, MADV_NOHUGEPAGE);
    return new (pages) Segment;
  }
  /// No more blocks will be taken.
  void close() noexcept { dropUser(); }

  bool fits(size_t bytes) const { return filled_ + roomFor(bytes) <= segmentBytes; }

  void* take(size_t bytes) noexcept {
    const size_t start = std::exchange(filled_, filled_ + roomFor(bytes));
    for (size_t page = start / pageBytes_; page * pageBytes_ < filled_; ++page) ++blocksOn_[page];
    ++users_;
    return new (at(start)) Label{this} + 1;
  }

  static void give(void* block, size_t bytes) noexcept {
    Label* label = static_cast<Label*>(block) - 1;
    Segment& self = *label->segment;
    const auto start = static_cast<size_t>(reinterpret_cast<char*>(label) - self.at(0));
    self.vacate(start, start + roomFor(bytes));
    self.dropUser();
  }

 private:
  /// Stands before each block.
  struct alignas(std::max_align_t) Label {
    Segment* segment;
  };

  static size_t roomFor(size_t bytes) { return (bytes + 2 * sizeof(Label) - 1) / sizeof(Label) * sizeof(Label); }
  char* at(size_t offset) { return reinterpret_cast<char*>(this) + offset; }

  void vacate(size_t start, size_t end) noexcept {
    // Only the first and the last page can be shared, so those that fall empty lie in a row.
    size_t last = 0, emptied = 0;
    for (size_t page = start / pageBytes_; page * pageBytes_ < end; ++page) {
      if (--blocksOn_[page] > 0) continue;
      last = page;
      ++emptied;
    }
    if (emptied > 0) madvise(at((last + 1 - emptied) * pageBytes_), emptied * pageBytes_, MADV_DONTNEED);
  }

  void dropUser() noexcept {
    if (--users_ == 0) unmapPages(this, segmentBytes);
  }

  size_t pageBytes_ = pageBytes();
  size_t filled_ = sizeof(Segment);
  /// Its blocks, and one more until it is closed.
  size_t users_ = 1;
  /// The first page also holds this object.
  std::array<uint16_t, segmentBytes / smallestPage> blocksOn_{1};
};

class Heap {
 public:
  void* take(size_t bytes) {
    if (bytes > largestInSegment) return mapOrThrow(bytes);
    const std::lock_guard lock(mutex_);
    if (!open_ || !open_->fits(bytes)) {
      if (Segment* full = std::exchange(open_, Segment::open())) full->close();
    }
    return open_->take(bytes);
  }

  void give(void* block, size_t bytes) noexcept {
    if (bytes > largestInSegment) return unmapPages(block, bytes);
    const std::lock_guard lock(mutex_);
    Segment::give(block, bytes);
  }

 private:
  std::mutex mutex_;
  Segment* open_ = nullptr;
};
#else
struct Heap {
  void* take(size_t bytes) { return ::operator new(bytes); }
  void give(void* block, size_t /*bytes*/) noexcept { ::operator delete(block); }
};
#endif

Heap& heap() {
  static auto* const instance = new Heap;  // Never destroyed: jobs may still run while the process exits.
  return *instance;
}

}  // namespace

void* allocateLasting(size_t bytes) { return heap().take(bytes); }

void releaseLasting(void* block, size_t bytes) noexcept { heap().give(block, bytes); }

}  // namespace fmm
