#include "engine/make_plan.hpp"

#include "engine/catalogue.hpp"
#include "methods/chebyshev/chebyshev_plan.hpp"
#include "methods/direct_plan.hpp"
#include "methods/gauss/gauss_plan.hpp"
#include "methods/harmonic/harmonic_plan.hpp"
#include "methods/harmonic/harmonic_top.hpp"
#include "methods/harmonic/rules.hpp"
#include "methods/harmonic/single_level_plan.hpp"
#include "methods/harmonic/sweep/sweep_plan.hpp"
#include "methods/harmonic/treecode_plan.hpp"
#include "methods/skeleton/skeleton_plan.hpp"

namespace fmm {
namespace {

Method chooseMethod(const Options& options, Counts counts) {
  if (counts.sources == 0 || counts.targets == 0) return Method::direct;
  if (options.method != Method::automatic) return options.method;
  if (offers(options.kernel, Method::gauss)) return gaussIsCheaper(counts) ? Method::gauss : Method::direct;
  const Costs costs = options.kernel.isHarmonic() ? harmonicCosts(options, counts) : chebyshevCosts(options, counts);
  return directIsCheaper(options, counts, costs) ? Method::direct : Method::fmm;
}

}  // namespace

std::shared_ptr<const Plan> makePlan(Job& job, const Setting& setting, const Tunings& tunings, Stopwatch& watch) {
  const Options& options = setting.options;
  if (storesEntries(options)) return std::make_shared<SkeletonPlan>(job, setting, tunings.skeleton, watch);
  switch (chooseMethod(options, setting.counts())) {
    case Method::direct:
      return std::make_shared<DirectPlan>(job, setting, watch);
    case Method::gauss:
      return std::make_shared<GaussPlan>(job, setting, watch);
    case Method::treecode:
      return std::make_shared<TreecodePlan>(job, setting, tunings.harmonic, watch);
    case Method::singleLevel:
      return std::make_shared<SingleLevelPlan>(job, setting, watch);
    case Method::sweep:
      return std::make_shared<SweepPlan>(job, setting, watch);
    default:
      if (options.kernel.isHarmonic()) return std::make_shared<HarmonicPlan>(job, setting, tunings.harmonic, watch);
      return std::make_shared<ChebyshevPlan>(
          job, setting, options.kernel.description->nearsRecipeFrom ? makeHarmonicTop : nullptr, watch);
  }
}

}  // namespace fmm
