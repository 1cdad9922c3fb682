#pragma once

#include <napi.h>

namespace fmm::addon {

/// The descriptions of all kernels, from which scripts/kernel-table.mjs writes the TypeScript table.
Napi::Value describeKernels(const Napi::CallbackInfo& arguments);

}  // namespace fmm::addon
