#pragma once

#include <napi.h>

namespace fmm::addon {

/// Adds the eigensolver and the quadratures that rest on it to `linalg`, as src/linalg/addon.ts describes them.
void exportSpectral(Napi::Env env, Napi::Object linalg);

}  // namespace fmm::addon
