// Whole plans and applies of every method: alone, side by side, cancelled, and short of memory. These tests are the
// ones that the sanitizers need, since they meet the threads and the ways out of a failed job.
#include "whole_job.hpp"

#include <future>
#include <thread>

#include "base/error.hpp"
#include "base/job_queue.hpp"
#include "harness.hpp"

namespace fmm::test {
namespace {

using Numbers = std::vector<double>;

/// A job on the engine's own threads.
class Running {
 public:
  Running(size_t maxMemory, double points, std::function<Numbers(Job&)> work) : job(0, maxMemory) {
    auto task = std::make_shared<std::packaged_task<Numbers()>>([this, work = std::move(work)] {
      const Job::Lead lead(job, Job::Lead::takingTurns);
      return work(job);
    });
    result_ = task->get_future().share();
    runInBackground(job, points, [task] { (*task)(); });
  }
  ~Running() { result_.wait(); }

  void expectResult(const Numbers& expected, std::optional<Failure> excuse = std::nullopt) {
    try {
      expect(result_.get() == expected, "the result has the same bits");
    } catch (const Error& error) {
      if (error.failure != excuse) throw;
    }
    expect(job.budget()->used() == 0, "the job has freed its memory");
  }

  Job job;

 private:
  std::shared_future<Numbers> result_;
};

void sumAtOddSizes(const Trial& trial) {
  // Among its own images, a single point has a gradient of 0, and so no relative error.
  const size_t fewest = trial.lattice.empty() ? 1 : 2;
  for (const WholeJob& sum : {WholeJob(trial, 0), WholeJob(trial, 0, 3), WholeJob(trial, 3, 0), WholeJob(trial, fewest),
                              WholeJob(trial, 2, 301), WholeJob(trial, 301, 1), WholeJob(trial, 701, 1103)}) {
    Job job(0, 0);
    sum.apply(job, *sum.plan(job));
  }
}

void sumUnderLoad(const Trial& trial) {
  const WholeJob sum(trial, 2000);
  const auto start = std::chrono::steady_clock::now();
  Job alone(1, 0);
  const auto plan = sum.plan(alone);
  const Numbers expected = sum.apply(alone, *plan);
  const auto duration = std::chrono::steady_clock::now() - start;
  expect(plan->report().method == trial.options.method, "the method that was named has run");

  const auto whole = [&](Job& job) { return sum.apply(job, *sum.plan(job)); };
  const auto shared = [&](Job& job) { return sum.apply(job, *plan); };
  // With the cores to itself, so that helpers join every loop.
  Running(0, 1e5, whole).expectResult(expected);
  for (const size_t share : {2, 5, 20})
    Running(alone.budget()->peak() / share, 1e5, whole).expectResult(expected, Failure::memoryLimit);

  // Sizes of different classes run side by side.
  Running finished(0, 1e5, shared), early(0, 1e3, whole), late(0, 1e7, shared), queued(0, 1e5, whole);
  for (Running* running : {&queued, &early, &late}) {
    cancelInBackground(running->job);
    std::this_thread::sleep_for(duration / 4);
  }
  finished.expectResult(expected);
  for (Running* running : {&queued, &early, &late}) running->expectResult(expected, Failure::aborted);
}

void withHessian(Trial& trial) { trial.options.wanted[2] = true; }
void withMesh(Trial& trial) { trial.onMesh = true; }
void withSmallLeaves(Trial& trial) { trial.options.leafSize = 24; }

const Trial smallLeaves = Trial("coulomb", 3, Method::fmm).with(withSmallLeaves);
const std::pair<const char*, Trial> trials[] = {
    {"direct coulomb", Trial("coulomb", 3, Method::direct).with(withHessian)},
    {"direct custom", Trial("custom", 2, Method::direct)},
    {"fmm coulomb", smallLeaves.with(withHessian)},
    {"fmm log", Trial("log", 1, Method::fmm).with(withHessian)},
    {"fmm cauchy", Trial("cauchy", 2, Method::fmm)},
    {"fmm stokeslet", Trial("stokeslet", 3, Method::fmm).with(withSmallLeaves)},
    {"fmm coulomb in a plane", Trial("coulomb", 2, Method::fmm).with(withSmallLeaves)},
    {"fmm yukawa", Trial("yukawa", 3, Method::fmm, 2).with(withSmallLeaves)},
    {"fmm helmholtz", Trial("helmholtz", 3, Method::fmm, 1).with(withSmallLeaves)},
    {"fmm helmholtz in a plane", Trial("helmholtz", 2, Method::fmm, 9).with(withSmallLeaves).with(withHessian)},
    {"fmm maxwell", Trial("maxwell", 3, Method::fmm, 1).with(withSmallLeaves)},
    {"fmm softened", Trial("coulomb", 3, Method::fmm, 0.002).with(withSmallLeaves)},
    {"fmm stresslet", Trial("stresslet", 2, Method::fmm).with(withSmallLeaves)},
    {"fmm biot-savart", Trial("biot-savart", 3, Method::fmm).with(withSmallLeaves)},
    {"fmm rpy", Trial("rpy", 3, Method::fmm, 0.02).with(withSmallLeaves)},
    {"fmm gaussian", Trial("gaussian", 1, Method::fmm, 0.1)},
    {"fmm radial", Trial("radial", 2, Method::fmm).with(withSmallLeaves)},
    {"fmm plane waves", smallLeaves.with([](Trial& trial) { trial.tunings.harmonic.m2l = M2LKind::planeWave; })},
    {"fmm dense", smallLeaves.with([](Trial& trial) { trial.tunings.harmonic.m2l = M2LKind::dense; })},
    {"fmm uniform",
     Trial("log", 2, Method::fmm).with([](Trial& trial) { trial.tunings.harmonic.tree = TreeKind::uniform; })},
    {"fmm separation 2",
     Trial("log", 2, Method::fmm).with([](Trial& trial) { trial.tunings.harmonic.separation = 2; })},
    {"periodic direct", Trial("log", 2, Method::direct).with(withHessian).periodic({1.5, 0.4})},
    {"periodic log", Trial("log", 2, Method::fmm).with(withSmallLeaves).periodic({2, 0, 0.3, 0.1})},
    {"periodic stokeslet", Trial("stokeslet", 3, Method::fmm).periodic({2, 0, 0, 0, 2, 0, 0.5, 0, 2})},
    {"periodic mesh", Trial("coulomb", 3, Method::fmm).with(withMesh).periodic({2, 0, 0, 0, 2, 0, 0.5, 0, 2})},
    {"periodic yukawa", Trial("yukawa", 2, Method::fmm, 1).periodic({2, 0})},
    {"periodic gauss", Trial("gaussian", 1, Method::gauss, 0.01).periodic({1.5})},
    {"treecode", Trial("coulomb", 3, Method::treecode)},
    {"treecode k-d",
     Trial("log", 2, Method::treecode).with([](Trial& trial) { trial.tunings.harmonic.tree = TreeKind::kd; })},
    {"single-level", Trial("log", 2, Method::singleLevel)},
    {"sweep", Trial("cauchy", 1, Method::sweep)},
    {"gauss wide", Trial("gaussian", 2, Method::gauss, 0.3)},
    {"gauss narrow", Trial("gaussian", 3, Method::gauss, 0.02)},
    {"skeleton custom", Trial("custom", 2, Method::skeleton)},
    {"skeleton log", Trial("log", 1, Method::skeleton)},
    {"skeleton sinc", Trial("sinc", 1, Method::skeleton, 40)},
    {"skeleton christoffel-darboux", Trial("christoffel-darboux", 1, Method::skeleton, 30)},
};

const std::vector<Test> tests = [] {
  std::vector<Test> all;
  for (const auto& entry : trials) {
    all.emplace_back(std::string(entry.first) + " at odd sizes", [&entry] { sumAtOddSizes(entry.second); });
    all.emplace_back(std::string(entry.first) + " under load", [&entry] { sumUnderLoad(entry.second); });
  }
  return all;
}();

}  // namespace
}  // namespace fmm::test
