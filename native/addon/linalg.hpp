#pragma once

#include <napi.h>

namespace fmm::addon {

/// Adds `linalg` to the exports, as src/linalg/addon.ts describes it.
void exportLinalg(Napi::Env env, Napi::Object exports);

}  // namespace fmm::addon
