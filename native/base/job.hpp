// One call into the engine: its threads, its memory, its progress and its cancellation.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <span>

#include "base/memory.hpp"
#include "base/planes.hpp"
#include "base/progress.hpp"

namespace fmm {

/// A block size for loops that do a few operations a point.
inline constexpr size_t pointsPerTask = 8192;

class Loop;

enum class TaskOrder {
  /// Each thread starts on its own stretch of the tasks, and so meets the data that it left in its cache a loop ago.
  spread,
  rising,
};

/// One thread's view of a parallel loop.
class Tasks {
 public:
  Tasks(Loop& loop, unsigned stretch, bool leads) : loop_(loop), stretch_(stretch), leads_(leads) {}
  /// Claims the next task.
  bool next(size_t& task);
  /// Whether another thread's task has thrown, so that it will never finish.
  bool failed() const;

 private:
  Loop& loop_;
  unsigned stretch_;
  bool leads_;
};

class Job {
 public:
  /// 0 picks the default for either limit.
  Job(unsigned threads, size_t maxMemory);

  /// Makes the calling thread the job's leader while it lives.
  class Lead {
   public:
    enum Manner { takingTurns, atOnce };
    Lead(Job& job, Manner manner);
    ~Lead();
    Lead(const Lead&) = delete;
    Lead& operator=(const Lead&) = delete;
  };

  unsigned threads() const { return threads_; }
  const std::shared_ptr<Budget>& budget() const { return budget_; }
  Progress& progress() { return progress_; }
  /// The leader calls it at checkpoints, a few times a second. What it throws ends the job.
  void reportProgressTo(std::function<void(double)> listener) { listener_ = std::move(listener); }

  void cancel() { cancelled_ = true; }
  bool cancelled() const { return cancelled_.load(std::memory_order_relaxed); }
  void throwIfCancelled() const;
  /// Honours cancellation and gives other jobs their turn. The leader also reports progress. A long task calls it too.
  void checkpoint();

  /// Lends the thread's core to other jobs while `wait`, which must not throw, blocks.
  void idle(const std::function<void()>& wait);

  /// Runs `work` once on each thread that joins, to share `count` tasks. A task should last under a few milliseconds.
  /// Results repeat as long as the division into tasks does not depend on the number of threads.
  void share(size_t count, const std::function<void(Tasks&)>& work, TaskOrder order = TaskOrder::spread);

  /// Has the leader map these fresh pages at the start of the next loop, while the helpers compute. Faults take a lock,
  /// so they cost most when all threads have them at once.
  void prefaultSoon(std::span<double> fresh) {
    if (fresh.size() > pointsPerTask) fresh_.push_back(fresh);
  }

  /// Calls `body(task)` for each task, in parallel.
  template <class Body>
  void forEach(size_t count, Body body) {
    share(count, [&](Tasks& tasks) {
      for (size_t task = 0; tasks.next(task);) body(task);
    });
  }

  /// Cuts 0..count into ranges of `blockSize`, and calls `body(range)` for each, in parallel.
  template <class Body>
  void forEachBlock(size_t count, size_t blockSize, Body body) {
    forEach(blocksIn(count, blockSize), [&](size_t block) { body(blockOf(count, blockSize, block)); });
  }

  /// The same for a loop that reads `table` at random. Fetching lines from another core's cache one at a time is slow,
  /// so each thread first streams a small table into its own.
  template <class Body>
  void gatherFrom(std::span<const double> table, size_t count, Body body) {
    constexpr size_t cachedNumbers = 1 << 17, perLine = 8;
    share(blocksIn(count, pointsPerTask), [&](Tasks& tasks) {
      const volatile double* numbers = table.data();
      for (size_t i = 0; table.size() <= std::min(cachedNumbers, 2 * count) && i < table.size(); i += perLine)
        (void)numbers[i];
      for (size_t task = 0; tasks.next(task);) body(blockOf(count, pointsPerTask, task));
    });
  }

  static size_t blocksIn(size_t count, size_t blockSize) { return (count + blockSize - 1) / blockSize; }
  static Range blockOf(size_t count, size_t blockSize, size_t block) {
    return {static_cast<uint32_t>(block * blockSize), static_cast<uint32_t>(std::min(count, (block + 1) * blockSize))};
  }

 private:
  using Clock = std::chrono::steady_clock;

  friend class Loop;
  void prefaultNow();

  unsigned threads_;
  std::shared_ptr<Budget> budget_;
  std::atomic<bool> cancelled_ = false;
  Progress progress_;
  std::function<void(double)> listener_;
  double reportedFraction_ = 0;
  std::vector<std::span<double>> fresh_;
  bool takesTurns_ = false;
  Clock::time_point turnStart_, lastReport_ = Clock::now();
};

}  // namespace fmm
