#pragma once

#include <napi.h>

#include <exception>

#include "base/error.hpp"

namespace fmm::addon {

/// The JavaScript error for anything that the engine throws.
Napi::Error toJavaScript(Napi::Env env, const std::exception_ptr& failure);

/// Runs `body`, and lets no exception but a Napi::Error out.
template <class Body>
auto guarded(Napi::Env env, Body body) {
  try {
    return body();
  } catch (...) {
    throw toJavaScript(env, std::current_exception());
  }
}

}  // namespace fmm::addon
