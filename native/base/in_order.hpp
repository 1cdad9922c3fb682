#pragma once

#include <atomic>
#include <mutex>
#include <vector>

#include "base/job.hpp"
#include "base/spin.hpp"

namespace fmm {

/// Lets the tasks of a loop in TaskOrder::rising each fill a parcel, and delivers the parcels one at a time in the
/// order of the tasks. Nobody waits for their turn: the thread that ends the oldest task also delivers those that ended
/// before it.
template <class Parcel>
class InOrder {
 public:
  /// At most `window` parcels are in use. They are used again, so delivery should empty them.
  InOrder(size_t window, const Parcel& empty) : parcels_(window, empty), filled_(window) {}

  /// Null if the loop has failed, so that the parcel will never be free.
  Parcel* open(size_t task, const Tasks& tasks) {
    const auto isFree = [&] { return task < delivered_ + parcels_.size(); };
    spinUntil([&] { return isFree() || tasks.failed(); });
    return isFree() ? &parcels_[task % parcels_.size()] : nullptr;
  }

  template <class Deliver>
  void close(size_t task, Deliver deliver) {
    std::unique_lock lock(mutex_);
    filled_[task % parcels_.size()] = true;
    if (task != delivered_) return;
    for (size_t place = task % parcels_.size(); filled_[place]; place = ++delivered_ % parcels_.size()) {
      filled_[place] = false;
      lock.unlock();
      deliver(parcels_[place]);
      lock.lock();
    }
  }

 private:
  std::mutex mutex_;
  std::vector<Parcel> parcels_;
  std::vector<bool> filled_;
  std::atomic<size_t> delivered_ = 0;
};

}  // namespace fmm
