// The module's exports, as src/sum/addon-types.ts describes them.
#include <napi.h>

#include "addon/background.hpp"
#include "addon/call.hpp"
#include "addon/errors.hpp"
#include "addon/event_loop.hpp"
#include "addon/kernels.hpp"
#include "addon/leaves.hpp"
#include "addon/linalg.hpp"
#include "addon/plan_handle.hpp"
#include "addon/stay_loaded.hpp"
#include "base/isa.hpp"
#include "base/machine.hpp"

namespace fmm::addon {
namespace {

Napi::Value run(const Napi::CallbackInfo& arguments) {
  const Napi::Env env = arguments.Env();
  return guarded(env, [&] {
    const auto request = arguments[0].As<Napi::Object>();
    Call call(request);
    const Napi::Value onProgress = request.Get("onProgress");
    if (!onProgress.IsUndefined()) {
      call.job().reportProgressTo(
          [&](double fraction) { onProgress.As<Napi::Function>().Call({Napi::Number::New(env, fraction)}); });
    }
    call.script().ask = [&](size_t batch) { call.askScript(batch, env.Undefined()); };
    call.script().wait = [] {};
    // A short job must not keep its JavaScript thread waiting, and a long one must not keep other jobs from the cores.
    constexpr double longJob = 1 << 16;
    call.compute(call.size() < longJob ? Job::Lead::atOnce : Job::Lead::takingTurns);
    return call.outcome(env);
  });
}

Napi::Value start(const Napi::CallbackInfo& arguments) {
  return guarded(arguments.Env(),
                 [&] { return startInBackground(arguments[0].As<Napi::Object>(), arguments[1].As<Napi::Function>()); });
}

void dispose(const Napi::CallbackInfo& arguments) { disposePlan(arguments[0]); }

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  stayLoaded();
  return guarded(env, [&] {
    preparePlans(env);
    auto isas = Napi::Array::New(env);
    for (const Isa isa : availableIsas()) isas.Set(isas.Length(), nameOf(isa));
    exports.Set("isa", nameOf(activeIsa()));
    exports.Set("availableIsas", isas);
    exports.Set("cores", usableCores());
    exports.Set("maxOrder", maxOrder);
    exports.Set("maxPoints", maxPoints);
    exports.Set("run", Napi::Function::New(env, run));
    exports.Set("start", Napi::Function::New(env, start));
    exports.Set("dispose", Napi::Function::New(env, dispose));
    exports.Set("leaves", Napi::Function::New(env, leaves));
    exports.Set("describeKernels", Napi::Function::New(env, describeKernels));
    exportEventLoop(env, exports);
    exportLinalg(env, exports);
    return exports;
  });
}

}  // namespace

NODE_API_MODULE(fast_multipole, initialise)

}  // namespace fmm::addon
