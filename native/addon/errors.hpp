#pragma once

#include <napi.h>

#include <exception>

#include "base/error.hpp"
#include "base/interruption.hpp"

namespace fmm::addon {

/// The JavaScript error for anything that the engine throws.
Napi::Error toJavaScript(Napi::Env env, const std::exception_ptr& failure);

/// Whether the worker of this napi_env is being terminated, as it also is when the process exits.
bool isEnding(void* env) noexcept;

/// Runs `body`, and lets no exception but a Napi::Error out. It is cut short if its environment ends.
template <class Body>
auto guarded(Napi::Env env, Body body) {
  const Interruption interruption(isEnding, static_cast<napi_env>(env));
  try {
    return body();
  } catch (...) {
    throw toJavaScript(env, std::current_exception());
  }
}

}  // namespace fmm::addon
