#include "base/pages.hpp"

#include <algorithm>
#include <bit>
#include <chrono>
#include <cstdint>
#include <deque>
#include <mutex>
#include <new>
#include <thread>

#include "base/headroom.hpp"
#include "base/thread.hpp"
#include "base/virtual_memory.hpp"

namespace fmm {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::align_val_t cacheLine{64};
#ifdef FMM_SANITIZE
/// A block that is rounded up and used again would hide overruns, and uses after its end.
constexpr size_t smallestKeptBlock = SIZE_MAX;
#else
constexpr size_t smallestKeptBlock = size_t{32} << 10;
#endif
constexpr size_t headroom = size_t{64} << 20;
constexpr auto keepFor = std::chrono::seconds(5);

/// Eight sizes an octave, so that jobs of about the same size share blocks.
size_t sizeClass(size_t bytes) {
  const size_t step = std::bit_floor(bytes) / 8;
  return (bytes + step - 1) / step * step;
}

class BlockCache {
 public:
  void* take(size_t bytes) {
    const std::lock_guard lock(mutex_);
    void* block = reuse(bytes);
    if (!block) {
      // Keeping blocks must not raise the peak by much: old ones make way for the new one.
      const size_t allowed = std::max(peakLiveBytes_, liveBytes_ + bytes) / 4 * 5 + 8 * hugePage;
      while (!kept_.empty() && liveBytes_ + bytes + keptBytes_ > allowed) dropOldest();
      makeRoom(bytes);
      block = mapPages(bytes);
      if (!block) throw std::bad_alloc();
      preferHugePages(block, bytes);
    }
    liveBytes_ += bytes;
    peakLiveBytes_ = std::max(peakLiveBytes_, liveBytes_);
    return block;
  }

  void give(void* block, size_t bytes) noexcept {
    const std::lock_guard lock(mutex_);
    liveBytes_ -= bytes;
    if (Clock::now() < scarceUntil_) return unmapPages(block, bytes);
    try {
      if (!sweeping_) startThread([this] { sweep(); });
      sweeping_ = true;
      kept_.push_back({block, bytes, Clock::now()});
      keptBytes_ += bytes;
    } catch (const std::exception&) {
      unmapPages(block, bytes);
    }
  }

  void require(size_t bytes) {
    const std::lock_guard lock(mutex_);
    makeRoom(bytes);
  }

 private:
  struct Kept {
    void* block;
    size_t bytes;
    Clock::time_point since;
  };

  void* reuse(size_t bytes) {
    const auto found = std::find_if(kept_.rbegin(), kept_.rend(), [&](const Kept& k) { return k.bytes == bytes; });
    if (found == kept_.rend()) return nullptr;
    void* block = found->block;
    kept_.erase(std::next(found).base());
    keptBytes_ -= bytes;
    return block;
  }

  /// Only a trial shows what limits on the address space and on overcommitting leave.
  void makeRoom(size_t bytes) {
    for (;; dropOldest()) {
      if (void* trial = mapPages(bytes + headroom)) return unmapPages(trial, bytes + headroom);
      scarceUntil_ = Clock::now() + keepFor;
      if (kept_.empty()) throw std::bad_alloc();
    }
  }

  void dropOldest() {
    unmapPages(kept_.front().block, kept_.front().bytes);
    keptBytes_ -= kept_.front().bytes;
    kept_.pop_front();
  }

  void sweep() {
    for (;;) {
      std::this_thread::sleep_for(std::chrono::seconds(1));
      const std::lock_guard lock(mutex_);
      while (!kept_.empty() && Clock::now() - kept_.front().since > keepFor) dropOldest();
      if (kept_.empty()) {
        peakLiveBytes_ = liveBytes_;
        sweeping_ = false;
        return;
      }
    }
  }

  std::mutex mutex_;
  std::deque<Kept> kept_;
  size_t keptBytes_ = 0, liveBytes_ = 0, peakLiveBytes_ = 0;
  bool sweeping_ = false;
  /// Nothing is kept for a while after the system has refused memory.
  Clock::time_point scarceUntil_;
};

BlockCache& cache() {
  static auto* const instance = new BlockCache;  // Never destroyed: jobs may still run while the process exits.
  return *instance;
}

}  // namespace

void* allocateBlock(size_t bytes) {
  return bytes < smallestKeptBlock ? ::operator new(bytes, cacheLine) : cache().take(sizeClass(bytes));
}

void requireHeadroom(size_t bytes) {
  if (bytes >= smallestKeptBlock) cache().require(bytes);
}

void releaseBlock(void* block, size_t bytes) noexcept {
  if (bytes < smallestKeptBlock) {
    ::operator delete(block, cacheLine);
  } else {
    cache().give(block, sizeClass(bytes));
  }
}

}  // namespace fmm
