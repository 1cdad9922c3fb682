// A clock and a turn of the event loop that no fake timers of the host can replace.
#pragma once

#include <napi.h>

namespace fmm::addon {

/// Adds `now` and `onNextTurn`, as src/sum/addon-types.ts describes them.
void exportEventLoop(Napi::Env env, Napi::Object exports);

}  // namespace fmm::addon
