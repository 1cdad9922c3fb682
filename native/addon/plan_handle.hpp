// A plan as JavaScript holds it. The garbage collector is told its size, so that forgotten plans are collected in time.
#pragma once

#include <napi.h>

#include "plan/plan.hpp"

namespace fmm::addon {

struct HeldPlan {
  std::shared_ptr<const Plan> plan;
  size_t bytes;
};

/// Comes first, once in each environment. The plans that are left end with it.
void preparePlans(Napi::Env env);

Napi::Value wrapPlan(Napi::Env env, HeldPlan held);

/// Throws Failure::disposed after disposePlan().
const HeldPlan& planIn(const Napi::Value& handle);

void disposePlan(const Napi::Value& handle);

/// Frees plans whose handles have been collected. Their finalisers would too, but only once the event loop turns.
/// The time spent on living plans is in proportion to `points`, the size of the call at hand.
void freeForgottenPlans(Napi::Env env, double points);

}  // namespace fmm::addon
