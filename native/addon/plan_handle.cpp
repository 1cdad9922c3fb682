#include "addon/plan_handle.hpp"

#include "base/error.hpp"

namespace fmm::addon {
namespace {

HeldPlan& unwrap(const Napi::Value& handle) { return *handle.As<Napi::External<HeldPlan>>().Data(); }

void release(napi_env env, HeldPlan& held) {
  int64_t total = 0;
  if (held.plan) napi_adjust_external_memory(env, -static_cast<int64_t>(held.bytes), &total);
  held.plan.reset();
}

}  // namespace

Napi::Value wrapPlan(Napi::Env env, HeldPlan held) {
  auto owned = std::make_unique<HeldPlan>(std::move(held));
  const auto handle = Napi::External<HeldPlan>::New(env, owned.get(), [](Napi::Env finalEnv, HeldPlan* forgotten) {
    release(finalEnv, *std::unique_ptr<HeldPlan>(forgotten));
  });
  Napi::MemoryManagement::AdjustExternalMemory(env, static_cast<int64_t>(owned.release()->bytes));
  return handle;
}

const HeldPlan& planIn(const Napi::Value& handle) {
  const HeldPlan& held = unwrap(handle);
  if (!held.plan) throw Error(Failure::disposed, "The plan has been disposed.");
  return held;
}

void disposePlan(const Napi::Value& handle) { release(handle.Env(), unwrap(handle)); }

}  // namespace fmm::addon
