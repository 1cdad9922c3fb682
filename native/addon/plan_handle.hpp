// A plan as JavaScript holds it. The garbage collector is told its size, so that forgotten plans are collected in time.
#pragma once

#include <napi.h>

#include "plan/plan.hpp"

namespace fmm::addon {

struct HeldPlan {
  std::shared_ptr<const Plan> plan;
  size_t bytes;
};

Napi::Value wrapPlan(Napi::Env env, HeldPlan held);

/// Throws Failure::disposed after disposePlan().
const HeldPlan& planIn(const Napi::Value& handle);

void disposePlan(const Napi::Value& handle);

}  // namespace fmm::addon
