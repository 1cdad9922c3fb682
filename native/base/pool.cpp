#include "base/pool.hpp"

#include <algorithm>
#include <system_error>

#include "base/machine.hpp"
#include "base/spin.hpp"
#include "base/thread.hpp"

namespace fmm {

Pool::Pool() : freeCores_(static_cast<int>(usableCores())) {}

Pool& Pool::instance() {
  static auto* const pool = new Pool;  // Never destroyed: its threads outlive main().
  return *pool;
}

void Pool::acquireCore() {
  std::unique_lock lock(mutex_);
  Waiter waiter;
  waiters_.push_back(&waiter);
  addFreeCores(0);
  constexpr auto patience = std::chrono::milliseconds(20);
  for (size_t seen = served_; !waiter.wake.wait_for(lock, patience, [&] { return waiter.served; }); seen = served_) {
    if (served_ != seen) continue;
    serveFirstWaiter();
    addFreeCores(0);
  }
}

void Pool::seizeCore() {
  const std::lock_guard lock(mutex_);
  addFreeCores(-1);
}

void Pool::releaseCore() {
  const std::lock_guard lock(mutex_);
  addFreeCores(1);
}

void Pool::serveFirstWaiter() {
  waiters_.front()->served = true;
  waiters_.front()->wake.notify_one();
  waiters_.pop_front();
  --freeCores_;
  ++served_;
}

/// Leaders are served first, in the order of their asking. What is left is for helpers.
void Pool::addFreeCores(int change) {
  for (freeCores_ += change; freeCores_ > 0 && !waiters_.empty();) serveFirstWaiter();
  shortage_ = static_cast<int>(waiters_.size()) - freeCores_;
  if (findWork()) {
    ++news_;
    newsArrived_.notify_one();
  }
}

void Pool::offer(SharedWork& work, unsigned seats) {
  const std::lock_guard lock(mutex_);
  work.seats_ = seats;
  offers_.push_back(&work);
  unsigned wanted = 0;
  for (const SharedWork* offer : offers_) wanted += offer->seats_;
  try {
    for (; helperThreads_ < std::min(wanted, usableCores() - 1); ++helperThreads_) {
      startThread([this] { runHelper(); });
    }
  } catch (const std::exception&) {
    // The leader does the work of the helpers that the system refuses.
  }
  ++news_;
  for (unsigned seat = 0; seat < seats; ++seat) newsArrived_.notify_one();
}

void Pool::withdraw(SharedWork& work) {
  const std::lock_guard lock(mutex_);
  std::erase(offers_, &work);
}

SharedWork* Pool::findWork() const {
  if (freeCores_ <= 0) return nullptr;
  for (SharedWork* work : offers_) {
    if (work->helpers_ < work->seats_ && work->hasTasksLeft()) return work;
  }
  return nullptr;
}

void Pool::waitForNews(std::unique_lock<std::mutex>& lock) {
  const auto changed = [this, seen = news_.load()] { return news_ != seen; };
  if (freeCores_ > 0) {
    // A job's loops follow each other closely.
    lock.unlock();
    spinBriefly(changed);
    lock.lock();
  }
  newsArrived_.wait(lock, changed);
}

void Pool::runHelper() {
  std::unique_lock lock(mutex_);
  for (;;) {
    SharedWork* work = findWork();
    if (!work) {
      waitForNews(lock);
      continue;
    }
    ++work->helpers_;
    addFreeCores(-1);
    lock.unlock();
    work->help();
    --work->helpers_;
    lock.lock();
    addFreeCores(1);
  }
}

}  // namespace fmm
