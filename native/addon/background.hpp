#pragma once

#include <napi.h>

namespace fmm::addon {

/// Starts a request on the engine's threads, and returns the function that cancels it. `done(error, outcome)` is called
/// later on the JavaScript thread, unless its environment ends first.
Napi::Function startInBackground(const Napi::Object& request, const Napi::Function& done);

}  // namespace fmm::addon
