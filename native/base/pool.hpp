// The process's cores, shared by all jobs. A thread computes only while it holds one, so that many jobs never
// oversubscribe the machine. Each job is led by one thread; cores that no leader wants go to helpers, which join
// the leaders' parallel loops.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <vector>

namespace fmm {

/// Work that helpers can join.
class SharedWork {
 public:
  virtual bool hasTasksLeft() const = 0;
  /// Returns when the tasks run out or the pool is contended.
  virtual void help() noexcept = 0;
  bool hasHelpers() const { return helpers_ > 0; }

 protected:
  ~SharedWork() = default;

 private:
  friend class Pool;
  unsigned seats_ = 0;
  std::atomic<unsigned> helpers_ = 0;
};

class Pool {
 public:
  static Pool& instance();

  /// Waits in line for a core. If the line stands still, as behind a task that is too long, it overdraws the pool.
  void acquireCore();
  /// Takes a core at once, even if that overdraws the pool: a JavaScript thread must not wait for other jobs.
  void seizeCore();
  void releaseCore();
  /// Whether someone is waiting for a core.
  bool contended() const { return shortage_.load(std::memory_order_relaxed) > 0; }

  /// Invites up to `seats` helpers.
  void offer(SharedWork& work, unsigned seats);
  /// Ends the offer. Helpers that have joined go on to the end of their tasks.
  void withdraw(SharedWork& work);

 private:
  struct Waiter {
    std::condition_variable wake;
    bool served = false;
  };

  Pool();
  void addFreeCores(int change);
  void serveFirstWaiter();
  void runHelper();
  SharedWork* findWork() const;
  void waitForNews(std::unique_lock<std::mutex>& lock);

  std::mutex mutex_;
  int freeCores_;
  std::deque<Waiter*> waiters_;
  size_t served_ = 0;
  std::atomic<int> shortage_ = 0;
  std::vector<SharedWork*> offers_;
  unsigned helperThreads_ = 0;
  std::atomic<unsigned> news_ = 0;
  std::condition_variable newsArrived_;
};

}  // namespace fmm
