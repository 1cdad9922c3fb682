#include "base/job_queue.hpp"

#include <array>
#include <cmath>
#include <condition_variable>
#include <list>
#include <mutex>

#include "base/machine.hpp"
#include "base/thread.hpp"

namespace fmm {
namespace {

constexpr int sizeClasses = 12;
constexpr auto idleLife = std::chrono::seconds(10);

class JobQueue {
 public:
  void add(Job& job, double points, std::function<void()> work) {
    const int sizeClass = std::min(static_cast<int>(std::log2(points + 1) / 3), sizeClasses - 1);
    const auto width = static_cast<unsigned>(std::min<double>(job.threads(), 1 + points / 4096));
    const std::lock_guard lock(mutex_);
    // The first thread is the one that a job cannot do without, so a refusal must reach the caller.
    if (threads_ == 0) addThread();
    waiting_[sizeClass].push_back({&job, sizeClass, width, std::move(work)});
    admit();
  }

  void cancel(Job& job) {
    job.cancel();
    const std::lock_guard lock(mutex_);
    for (auto& line : waiting_) {
      const auto found = std::find_if(line.begin(), line.end(), [&](const Entry& entry) { return entry.job == &job; });
      if (found == line.end()) continue;
      found->width = 0;
      start(line, found);
    }
  }

 private:
  struct Entry {
    Job* job;
    int sizeClass;
    unsigned width;  // The cores that it can keep busy.
    std::function<void()> work;
  };
  using Line = std::list<Entry>;

  /// Each size class may ask for twice the cores, so that one job's serial stretches are filled by another.
  void admit() {
    for (Line& line : waiting_) {
      while (!line.empty() && runningWidth_[line.front().sizeClass] < 2 * usableCores()) start(line, line.begin());
    }
  }

  void start(Line& line, Line::iterator entry) {
    runningWidth_[entry->sizeClass] += entry->width;
    ready_.splice(ready_.end(), line, entry);
    try {
      // Cancelled jobs end at once, so one thread does for any number of them.
      if (idleThreads_ < (entry->width > 0 ? ready_.size() : 1)) addThread();
    } catch (const std::exception&) {
      // The job waits for one of the threads that there are.
    }
    jobReady_.notify_one();
  }

  void addThread() {
    startThread([this] { lead(); });
    ++threads_;
    ++idleThreads_;
  }

  void lead() {
    std::unique_lock lock(mutex_);
    while (jobReady_.wait_for(lock, idleLife, [&] { return !ready_.empty(); })) {
      Entry entry = std::move(ready_.front());
      ready_.pop_front();
      --idleThreads_;
      lock.unlock();
      std::exchange(entry.work, nullptr)();
      lock.lock();
      ++idleThreads_;
      runningWidth_[entry.sizeClass] -= entry.width;
      admit();
    }
    --idleThreads_;
    --threads_;
  }

  std::mutex mutex_;
  std::condition_variable jobReady_;
  std::array<Line, sizeClasses> waiting_;
  std::array<unsigned, sizeClasses> runningWidth_{};
  Line ready_;
  size_t threads_ = 0, idleThreads_ = 0;
};

JobQueue& queue() {
  static auto* const instance = new JobQueue;  // Never destroyed: its threads outlive main().
  return *instance;
}

}  // namespace

void runInBackground(Job& job, double points, std::function<void()> work) { queue().add(job, points, std::move(work)); }
void cancelInBackground(Job& job) { queue().cancel(job); }

}  // namespace fmm
