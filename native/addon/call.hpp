#pragma once

#include <napi.h>

#include "addon/work.hpp"

namespace fmm::addon {

/// One request from JavaScript, as src/sum/addon-types.ts describes it. Only compute() may run on another thread.
class Call {
 public:
  explicit Call(const Napi::Object& request);

  Job& job() { return job_; }
  /// A rough measure of the work.
  double size() const { return work_->size(); }

  /// For a kernel written in JavaScript. Whoever runs the call sets `ask` and `wait`, with the help of askScript().
  Script& script() { return script_; }
  /// Hands a batch to JavaScript. Unless `resume` is undefined, the reply is there only once that has been called.
  void askScript(size_t batch, const Napi::Value& resume);

  /// Keeps what it throws for outcome().
  void compute(Job::Lead::Manner manner) noexcept;

  /// Throws a Napi::Error if compute() failed.
  Napi::Object outcome(Napi::Env env);

 private:
  void allocateBatches(Napi::Env env);

  Job job_;
  std::unique_ptr<Work> work_;
  Napi::FunctionReference onEntries_;
  std::array<Napi::ObjectReference, 2> scriptRequests_, scriptReplies_;
  size_t scriptBytes_ = 0;
  Script script_;
  std::exception_ptr failure_;
};

}  // namespace fmm::addon
