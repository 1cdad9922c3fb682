#include "addon/call.hpp"

#include "addon/errors.hpp"
#include "addon/plan_handle.hpp"
#include "addon/results.hpp"
#include "addon/values.hpp"

namespace fmm::addon {
namespace {

std::unique_ptr<Work> readWork(Job& job, const Napi::Object& request) {
  const Napi::Value task = request.Get("task");
  if (task.IsUndefined()) return readSum(job, request);
  const auto given = task.As<Napi::Object>();
  return textIn(given, "kind") == "fit" ? readFit(job, given) : readPrediction(job, given);
}

}  // namespace

Call::Call(const Napi::Object& request)
    : job_(static_cast<unsigned>(std::min(numberIn(request, "threads"), 0x1p20)),
           static_cast<size_t>(std::min(numberIn(request, "maxMemory"), 0x1p62))) {
  const Job::Lead lead(job_, Job::Lead::atOnce);
  work_ = readWork(job_, request);
  const Napi::Value onEntries = request.Get("onEntries");
  if (!onEntries.IsUndefined()) onEntries_ = Napi::Persistent(onEntries.As<Napi::Function>());
  if (!onEntries.IsUndefined() && work_->asksScriptAtOnce()) allocateBatches(request.Env());
  freeForgottenPlans(request.Env(), size());
}

void Call::allocateBatches(Napi::Env env) {
  // Over a millisecond's worth of a cheap kernel, so that the trips between the threads cost little.
  constexpr size_t entries = 1 << 17;
  const size_t before = job_.budget()->used();
  const auto hold = [&](size_t length, std::span<double>& numbers) {
    return Napi::Persistent(allocateArray(env, job_, length, numbers).As<Napi::Object>());
  };
  for (size_t i = 0; i < script_.batches.size(); ++i) {
    scriptRequests_[i] = hold(entries / 4, script_.batches[i].request);
    scriptReplies_[i] = hold(entries, script_.batches[i].reply);
  }
  scriptBytes_ = job_.budget()->used() - before;
}

void Call::askScript(size_t batch, const Napi::Value& resume) {
  try {
    if (scriptReplies_.back().IsEmpty()) allocateBatches(resume.Env());
  } catch (...) {
    script_.failure = std::current_exception();
    script_.batches = {};
    if (resume.IsFunction()) resume.As<Napi::Function>().Call({});
    return;
  }
  const auto blocks = Napi::Number::New(resume.Env(), static_cast<double>(script_.batches[batch].blocks));
  onEntries_.Call({scriptRequests_[batch].Value(), blocks, scriptReplies_[batch].Value(), resume});
}

void Call::compute(Job::Lead::Manner manner) noexcept {
  try {
    job_.throwIfCancelled();
    const Job::Lead lead(job_, manner);
    work_->run(script_);
  } catch (...) {
    failure_ = std::current_exception();
  }
  work_->freeInputs(failure_ != nullptr);
}

Napi::Object Call::outcome(Napi::Env env) {
  if (failure_) throw toJavaScript(env, failure_);
  return work_->outcome(env, scriptBytes_);
}

}  // namespace fmm::addon
