#include "base/job.hpp"

#include <exception>

#include "base/error.hpp"
#include "base/machine.hpp"
#include "base/pool.hpp"

namespace fmm {
namespace {

constexpr auto turnLength = std::chrono::milliseconds(2);
constexpr auto reportInterval = std::chrono::milliseconds(250);

}  // namespace

class Loop final : public SharedWork {
 public:
  Loop(Job& job, size_t count, const std::function<void(Tasks&)>& work) : job_(job), count_(count), work_(work) {}

  bool hasTasksLeft() const override { return next_ < count_ && !failed_ && !job_.cancelled(); }
  void help() noexcept override { join(false); }

  void join(bool leads) noexcept {
    try {
      Tasks tasks(*this, leads);
      work_(tasks);
    } catch (...) {
      if (!failed_.exchange(true)) failure_ = std::current_exception();
    }
  }

  bool claim(size_t& task, bool leads) {
    if (leads) {
      job_.checkpoint();
    } else if (job_.cancelled() || Pool::instance().contended()) {
      return false;
    }
    return !failed_ && (task = next_++) < count_;
  }

  bool failed() const { return failed_; }
  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  Job& job_;
  size_t count_;
  const std::function<void(Tasks&)>& work_;
  std::atomic<size_t> next_ = 0;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
};

bool Tasks::next(size_t& task) { return loop_.claim(task, leads_); }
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
  if (listener_ && Clock::now() - lastReport_ > reportInterval && progress_.fraction() > reportedFraction_) {
    reportedFraction_ = progress_.fraction();
    listener_(reportedFraction_);
    lastReport_ = Clock::now();
  }
  throwIfCancelled();
  Pool& pool = Pool::instance();
  if (takesTurns_ && pool.contended() && Clock::now() - turnStart_ > turnLength) {
    pool.releaseCore();
    pool.acquireCore();
    turnStart_ = Clock::now();
  }
}

void Job::share(size_t count, const std::function<void(Tasks&)>& work) {
  if (count == 0) return;
  Loop loop(*this, count, work);
  const auto seats = static_cast<unsigned>(std::min<size_t>(threads_, count) - 1);
  if (seats > 0) Pool::instance().offer(loop, seats);
  loop.join(true);
  if (seats > 0) Pool::instance().withdraw(loop);
  loop.rethrow();
}

}  // namespace fmm
