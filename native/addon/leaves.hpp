#pragma once

#include <napi.h>

namespace fmm::addon {

/// `leaves` of src/sum/addon-types.ts: where the leaves of a plan's tree lie, for pictures.
Napi::Value leaves(const Napi::CallbackInfo& arguments);

}  // namespace fmm::addon
