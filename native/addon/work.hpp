#pragma once

#include <napi.h>

#include "base/job.hpp"
#include "pairs/script.hpp"

namespace fmm::addon {

/// What a call computes. Its maker copies every input and allocates the results, so that the engine needs none of the
/// caller's arrays. JavaScript cannot reach the new arrays, and so detach them, before the end.
class Work {
 public:
  Work() = default;
  Work(const Work&) = delete;
  Work& operator=(const Work&) = delete;
  virtual ~Work() = default;

  /// A rough measure, in points of a sum.
  virtual double size() const = 0;
  /// Whether it is sure to need the script, if there is one.
  virtual bool asksScriptAtOnce() const { return true; }

  /// Only these two may run on another thread. The second spares the JavaScript thread that time.
  virtual void run(Script& script) = 0;
  virtual void freeInputs(bool failed) = 0;

  /// `scriptBytes` of the job's memory are the script's.
  virtual Napi::Object outcome(Napi::Env env, size_t scriptBytes) = 0;
};

/// To make a plan, to apply one, or both.
std::unique_ptr<Work> readSum(Job& job, const Napi::Object& request);
/// The tasks of src/fit/addon-types.ts.
std::unique_ptr<Work> readFit(Job& job, const Napi::Object& task);
std::unique_ptr<Work> readPrediction(Job& job, const Napi::Object& task);

}  // namespace fmm::addon
