#include "addon/event_loop.hpp"

#include <chrono>

namespace fmm::addon {
namespace {

/// Without the C++ wrapper, since it is called between short runs of a kernel's entries.
napi_value now(napi_env env, napi_callback_info /*arguments*/) {
  const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now().time_since_epoch();
  napi_value number = nullptr;
  napi_create_double(env, time.count(), &number);
  return number;
}

void callBack(napi_env env, napi_value callback, void* /*context*/, void* /*data*/) {
  napi_value undefined = nullptr;
  if (env && napi_get_undefined(env, &undefined) == napi_ok)
    napi_call_function(env, undefined, callback, 0, nullptr, nullptr);
}

/// Each turn has a line of its own: Node delivers up to a thousand messages of one line before the loop goes on.
void onNextTurn(const Napi::CallbackInfo& arguments) {
  const Napi::Env env = arguments.Env();
  napi_threadsafe_function line = nullptr;
  NAPI_THROW_IF_FAILED_VOID(
      env, napi_create_threadsafe_function(env, arguments[0], nullptr, Napi::String::New(env, "fast-multipole"), 0, 1,
                                           nullptr, nullptr, nullptr, callBack, &line));
  napi_call_threadsafe_function(line, nullptr, napi_tsfn_nonblocking);
  napi_release_threadsafe_function(line, napi_tsfn_release);
}

}  // namespace

void exportEventLoop(Napi::Env env, Napi::Object exports) {
  napi_value clock = nullptr;
  NAPI_THROW_IF_FAILED_VOID(env, napi_create_function(env, "now", NAPI_AUTO_LENGTH, now, nullptr, &clock));
  exports.Set("now", clock);
  exports.Set("onNextTurn", Napi::Function::New(env, onNextTurn));
}

}  // namespace fmm::addon
