#include "base/job.hpp"

#include <numeric>

#include "base/error.hpp"
#include "base/in_order.hpp"
#include "base/interruption.hpp"
#include "harness.hpp"

namespace fmm::test {
namespace {

template <class Body>
void expectFailure(Failure wanted, Body body) {
  try {
    body();
  } catch (const Error& error) {
    return expect(error.failure == wanted, std::string("another failure: ") + error.what());
  }
  expect(false, "nothing failed");
}

const Test once("a loop runs each task once", [] {
  Job job(0, 0);
  const Job::Lead lead(job, Job::Lead::takingTurns);
  for (const size_t count : {0, 1, 2, 3, 100'001}) {
    std::vector<int> runs(count);
    job.forEach(count, [&](size_t task) { ++runs[task]; });
    expect(runs == std::vector<int>(count, 1), "each task ran once");
  }
});

/// The order in which 5,000 tasks are delivered, if `failing` is not among them.
std::vector<size_t> deliverAll(size_t failing) {
  Job job(0, 0);
  InOrder<size_t> parcels(3, 0);
  std::vector<size_t> delivered;
  const auto work = [&](Tasks& tasks) {
    for (size_t task = 0; tasks.next(task);) {
      size_t* parcel = parcels.open(task, tasks);
      if (!parcel) return;
      if (task == failing) throw Error(Failure::accuracy, "");
      *parcel = task;
      parcels.close(task, [&](size_t content) { delivered.push_back(content); });
    }
  };
  job.share(5000, work, TaskOrder::rising);
  return delivered;
}

const Test ordered("parcels arrive in order, and a failed task leaves nobody waiting", [] {
  std::vector<size_t> rising(5000);
  std::iota(rising.begin(), rising.end(), 0);
  expect(deliverAll(5000) == rising, "the order rises");
  expectFailure(Failure::accuracy, [] { deliverAll(2500); });
});

const Test cancelled("a cancelled loop stops early and fails", [] {
  Job job(0, 0);
  std::atomic<size_t> runs = 0;
  expectFailure(Failure::aborted, [&] {
    job.forEach(1'000'000, [&](size_t) {
      if (++runs == 10) job.cancel();
    });
  });
  expect(runs < 500'000, "most tasks did not run");
});

bool isSet(void* flag) noexcept { return *static_cast<std::atomic<bool>*>(flag); }

const Test interrupted("a host that is ending stops the work on its thread, and only while it is asked", [] {
  std::atomic<bool> ending = false;
  const auto check = [] {
    for (int i = 0; i < 1000; ++i) throwIfInterrupted();
  };
  {
    const Interruption interruption(isSet, &ending);
    check();
    ending = true;
    expectFailure(Failure::aborted, check);
    expectFailure(Failure::aborted, [] { Job(0, 0).forEach(100'000'000, [](size_t) {}); });
  }
  check();
});

const Test waiting("a leader that only waits for a helper's endless task still hears from its host", [] {
  Job job(2, 0);
  if (job.threads() < 2) return;
  const Job::Lead lead(job, Job::Lead::takingTurns);
  std::atomic<bool> helperBusy = false;
  const Interruption interruption(isSet, &helperBusy);
  const auto work = [&, leader = std::this_thread::get_id()](Tasks&) {
    if (std::this_thread::get_id() == leader) return spinUntil([&] { return helperBusy.load(); });
    for (helperBusy = true;;) job.checkpoint();
  };
  expectFailure(Failure::aborted, [&] { job.share(2, work); });
});

const Test budget("the budget refuses before allocating, and gets back what is freed", [] {
  Job job(1, 1'000'000);
  {
    const Array<double> held(100'000, job.budget());
    expectFailure(Failure::memoryLimit, [&] { return Array<double>(30'000, job.budget()); });
  }
  expect(job.budget()->used() == 0 && job.budget()->peak() == 800'000, "the accounts are right");
});

}  // namespace
}  // namespace fmm::test
