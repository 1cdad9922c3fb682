#include "methods/make_plan.hpp"

#include "methods/chebyshev/chebyshev_plan.hpp"
#include "methods/direct_plan.hpp"
#include "methods/gauss/gauss_plan.hpp"
#include "methods/laplace/harmonic_plan.hpp"
#include "methods/laplace/orders.hpp"
#include "methods/laplace/single_level_plan.hpp"
#include "methods/laplace/sweep_plan.hpp"
#include "methods/laplace/treecode_plan.hpp"
#include "methods/skeleton/skeleton_plan.hpp"

namespace fmm {
namespace {

Method chooseMethod(const Options& options, Counts counts) {
  if (counts.sources == 0 || counts.targets == 0) return Method::direct;
  if (options.method != Method::automatic) return options.method;
  if (options.kernel.potential == Potential::gaussian) return gaussIsCheaper(counts) ? Method::gauss : Method::direct;
  const Costs costs =
      options.kernel.isHarmonic(options.dim) ? harmonicCosts(options, counts) : chebyshevCosts(options, counts);
  return directIsCheaper(options, counts, costs) ? Method::direct : Method::fmm;
}

}  // namespace

std::shared_ptr<const Plan> makePlan(Job& job, const Setting& setting, Stopwatch& watch) {
  const Options& options = setting.options;
  if (!options.kernel.isVectorised() || options.method == Method::skeleton)
    return std::make_shared<SkeletonPlan>(job, setting, watch);
  switch (chooseMethod(options, setting.counts())) {
    case Method::direct:
      return std::make_shared<DirectPlan>(job, setting, watch);
    case Method::gauss:
      return std::make_shared<GaussPlan>(job, setting, watch);
    case Method::treecode:
      return std::make_shared<TreecodePlan>(job, setting, watch);
    case Method::singleLevel:
      return std::make_shared<SingleLevelPlan>(job, setting, watch);
    case Method::sweep:
      return std::make_shared<SweepPlan>(job, setting, watch);
    default:
      if (options.kernel.isHarmonic(options.dim)) return std::make_shared<HarmonicPlan>(job, setting, watch);
      return std::make_shared<ChebyshevPlan>(job, setting, watch);
  }
}

}  // namespace fmm
