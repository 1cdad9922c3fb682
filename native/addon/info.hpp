#pragma once

#include <napi.h>

#include "plan/report.hpp"

namespace fmm::addon {

/// The `Info` of src/sum/info.ts.
Napi::Object describe(Napi::Env env, const Report& report, const Stopwatch& watch, unsigned threads, size_t memory);

}  // namespace fmm::addon
