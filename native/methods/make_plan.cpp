#include "methods/make_plan.hpp"

#include "methods/chebyshev_plan.hpp"
#include "methods/direct_plan.hpp"
#include "methods/gauss_plan.hpp"
#include "methods/harmonic_plan.hpp"
#include "methods/single_level_plan.hpp"
#include "methods/skeleton_plan.hpp"
#include "methods/sweep_plan.hpp"
#include "methods/treecode_plan.hpp"

namespace fmm {

std::shared_ptr<const Plan> makePlan(Job& job, const Setting& setting, Stopwatch& watch) {
  const Options& options = setting.options;
  const Counts counts = setting.counts();
  if (!options.kernel.isVectorised() || options.method == Method::skeleton)
    return std::make_shared<SkeletonPlan>(job, setting, watch);
  const bool takesGauss = options.kernel.potential == Potential::gaussian && options.method == Method::automatic;
  if (takesGauss && !gaussIsCheaper(counts)) return std::make_shared<DirectPlan>(job, setting, watch);
  if (takesGauss || (options.method == Method::gauss && counts.sources > 0 && counts.targets > 0))
    return std::make_shared<GaussPlan>(job, setting, watch);
  if (options.method == Method::direct || counts.sources == 0 || counts.targets == 0 ||
      (options.method == Method::automatic && directIsCheaper(options, counts)))
    return std::make_shared<DirectPlan>(job, setting, watch);
  if (options.method == Method::treecode) return std::make_shared<TreecodePlan>(job, setting, watch);
  if (options.method == Method::singleLevel) return std::make_shared<SingleLevelPlan>(job, setting, watch);
  if (options.method == Method::sweep) return std::make_shared<SweepPlan>(job, setting, watch);
  if (options.kernel.isHarmonic(options.dim)) return std::make_shared<HarmonicPlan>(job, setting, watch);
  return std::make_shared<ChebyshevPlan>(job, setting, watch);
}

}  // namespace fmm
