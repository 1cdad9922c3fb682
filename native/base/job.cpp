#include "base/job.hpp"

#include <exception>
#include <optional>

#include "base/error.hpp"
#include "base/interruption.hpp"
#include "base/machine.hpp"
#include "base/pool.hpp"
#include "base/spin.hpp"
#include "base/task_checkpoint.hpp"
#include "base/virtual_memory.hpp"

namespace fmm {
namespace {

constexpr auto turnLength = std::chrono::milliseconds(2);
constexpr auto reportInterval = std::chrono::milliseconds(250);

/// Set only on the pool's helper threads.
thread_local std::optional<std::chrono::steady_clock::time_point> helpersTurnStart;
thread_local Job* jobOfTask = nullptr;

/// Sets `jobOfTask` while it lives.
class TaskScope {
 public:
  explicit TaskScope(Job* job) : outer_(std::exchange(jobOfTask, job)) {}
  ~TaskScope() { jobOfTask = outer_; }
  TaskScope(const TaskScope&) = delete;
  TaskScope& operator=(const TaskScope&) = delete;

 private:
  Job* outer_;
};

}  // namespace

class Loop final : public SharedWork {
 public:
  Loop(Job& job, size_t count, unsigned stretches, const std::function<void(Tasks&)>& work)
      : job_(job), work_(work), stretches_(stretches) {
    for (unsigned i = 0; i < stretches; ++i) {
      stretches_[i].next = i * count / stretches;
      stretches_[i].end = (i + 1) * count / stretches;
    }
  }

  bool hasTasksLeft() const override {
    const auto isOpen = [](const Stretch& stretch) { return stretch.next < stretch.end; };
    return !failed_ && !job_.cancelled() && std::ranges::any_of(stretches_, isOpen);
  }
  void help() noexcept override {
    helpersTurnStart = Job::Clock::now();
    join(++helpersSoFar_ % stretches_.size(), false);
  }

  void join(unsigned stretch, bool leads) noexcept {
    try {
      if (leads) job_.prefaultNow();
      const TaskScope scope(&job_);
      Tasks tasks(*this, stretch, leads);
      work_(tasks);
    } catch (...) {
      if (!failed_.exchange(true)) failure_ = std::current_exception();
    }
  }

  /// A thread whose stretch is done moves on to the others.
  bool claim(size_t& task, unsigned& stretch, bool leads) {
    if (leads) {
      job_.checkpoint();
    } else if (job_.cancelled() || Pool::instance().contended()) {
      return false;
    }
    for (size_t tries = 0; tries < stretches_.size() && !failed_; ++tries) {
      if ((task = stretches_[stretch].next++) < stretches_[stretch].end) return true;
      stretch = (stretch + 1) % stretches_.size();
    }
    return false;
  }

  bool failed() const { return failed_; }
  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  struct alignas(64) Stretch {
    std::atomic<size_t> next;
    size_t end;
  };

  Job& job_;
  const std::function<void(Tasks&)>& work_;
  std::vector<Stretch> stretches_;
  std::atomic<unsigned> helpersSoFar_ = 0;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
};

bool Tasks::next(size_t& task) { return loop_.claim(task, stretch_, leads_); }
bool Tasks::failed() const { return loop_.failed(); }

Job::Job(unsigned threads, size_t maxMemory)
    : threads_(threads ? std::min(threads, usableCores()) : usableCores()),
      budget_(std::make_shared<Budget>(maxMemory ? maxMemory : usableMemory() / 5 * 4)) {}

Job::Lead::Lead(Job& job, Manner manner) {
  job.takesTurns_ = manner == takingTurns;
  if (job.takesTurns_) {
    Pool::instance().acquireCore();
  } else {
    Pool::instance().seizeCore();
  }
  job.turnStart_ = Clock::now();
}

Job::Lead::~Lead() { Pool::instance().releaseCore(); }

void Job::throwIfCancelled() const {
  if (cancelled()) throw Error(Failure::aborted, "The job was aborted.");
}

void Job::checkpoint() {
  const bool leads = !helpersTurnStart;
  if (leads && listener_ && Clock::now() - lastReport_ > reportInterval && progress_.fraction() > reportedFraction_) {
    reportedFraction_ = progress_.fraction();
    // The listener may run a job of its own on this thread.
    const TaskScope outside(nullptr);
    listener_(reportedFraction_);
    lastReport_ = Clock::now();
  }
  if (Interruption::isDue()) cancel();
  throwIfCancelled();
  if (leads && !takesTurns_) return;
  if (Pool::instance().contended() && Clock::now() - (leads ? turnStart_ : *helpersTurnStart) > turnLength) idle([] {});
}

void checkpointInTask() {
  if (jobOfTask) jobOfTask->checkpoint();
}

void Job::idle(const std::function<void()>& wait) {
  Pool::instance().releaseCore();
  wait();
  Pool::instance().acquireCore();
  (helpersTurnStart ? *helpersTurnStart : turnStart_) = Clock::now();
}

void Job::prefaultNow() {
  constexpr size_t piece = size_t{1} << 18;
  for (const std::span<double> fresh : std::exchange(fresh_, {})) {
    for (size_t first = 0; first < fresh.size(); first += piece) {
      prefault(&fresh[first], std::min(piece, fresh.size() - first) * sizeof(double));
      checkpoint();
    }
  }
}

void Job::share(size_t count, const std::function<void(Tasks&)>& work, TaskOrder order) {
  if (count == 0) return;
  const auto seats = static_cast<unsigned>(std::min<size_t>(threads_, count) - 1);
  Loop loop(*this, count, order == TaskOrder::spread ? seats + 1 : 1, work);
  if (seats > 0) Pool::instance().offer(loop, seats);
  loop.join(0, true);
  if (seats > 0) Pool::instance().withdraw(loop);
  const auto isAlone = [&] {
    if (!loop.hasHelpers()) return true;
    // A helper's task may be a long one, and only this thread hears from the host.
    if (Interruption::isDue()) cancel();
    return false;
  };
  // A helper that has paused in its task may be waiting for this very core.
  if (takesTurns_ && !spinBriefly(isAlone)) idle([&] { spinUntil(isAlone); });
  spinUntil(isAlone);
  loop.rethrow();
}

}  // namespace fmm
