#include "fit/kernel_sums.hpp"

#include "engine/catalogue.hpp"
#include "engine/make_plan.hpp"

namespace fmm::fit {
namespace {

std::shared_ptr<const Plan> planFor(const SumSetting& setting, double tolerance, bool gradient) {
  const int dim = setting.sources.dim;
  const Options options{kernelNamed("radial", dim), dim, tolerance, {true, gradient, false}};
  Stopwatch watch;
  return makePlan(setting.job, {options, setting.sources, setting.targets, &setting.script}, {}, watch);
}

void applyPlan(const SumSetting& setting, const Plan& plan, ReadNumbers weights, Input input, Output output) {
  input.parts.push_back({GivenStrengths(setting.job, weights, "weights"), std::nullopt});
  Stopwatch watch;
  plan.apply(setting.job, {&input, 1}, {&output, 1}, &setting.script, watch);
}

}  // namespace

void sumAccurately(const SumSetting& setting, ReadNumbers weights, double allowed, double size,
                   std::span<double> values, std::span<double> gradient) {
  // The engine's aim is relative to what the weights would give with random signs, and its audit to the actual sum.
  const double tolerance = std::clamp(allowed / size, tightestTolerance, 1e-3);
  const double uncancelled = normOf(weights) * setting.profile.magnitude;
  const double aim = uncancelled > 0 ? std::clamp(allowed / uncancelled, lowestAim, tolerance) : tolerance;
  Output output;
  output.arrays[0][0] = values;
  output.arrays[1][0] = gradient;
  applyPlan(setting, *planFor(setting, tolerance, !gradient.empty()), weights, {.parts = {}, .aim = aim}, output);
}

Numbers Products::times(ReadNumbers weights, double aim) {
  // A plan's operators are made for its tolerance. One that is a little too good costs less than a new one.
  if (!plan_ || aim < plan_->options().tolerance || aim > 20 * plan_->options().tolerance) {
    plan_.reset();
    plan_ = planFor(setting, aim, false);
  }
  Numbers product(weights.size(), setting.job.budget());
  Output output;
  output.arrays[0][0] = product;
  applyPlan(setting, *plan_, weights, {.parts = {}, .aim = plan_->options().tolerance, .keepsAim = true}, output);
  return product;
}

}  // namespace fmm::fit
