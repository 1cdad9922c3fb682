#include "engine/make_plan.hpp"

#include "engine/catalogue.hpp"
#include "methods/chebyshev/chebyshev_plan.hpp"
#include "methods/direct_plan.hpp"
#include "methods/ewald_plan.hpp"
#include "methods/gauss/gauss_plan.hpp"
#include "methods/halo/halo_plan.hpp"
#include "methods/harmonic/harmonic_plan.hpp"
#include "methods/harmonic/harmonic_top.hpp"
#include "methods/harmonic/periodic/periodic_plan.hpp"
#include "methods/harmonic/rules.hpp"
#include "methods/harmonic/single_level_plan.hpp"
#include "methods/harmonic/sweep/sweep_plan.hpp"
#include "methods/harmonic/treecode_plan.hpp"
#include "methods/mesh/mesh_plan.hpp"
#include "methods/skeleton/skeleton_plan.hpp"
#include "plan/decisions.hpp"
#include "plan/periodic_range.hpp"

namespace fmm {
namespace {

Method chooseMethod(const Options& options, Counts counts) {
  if (counts.sources == 0 || counts.targets == 0) return Method::direct;
  if (options.method != Method::automatic) return options.method;
  if (offers(options.kernel, Method::gauss)) return gaussIsCheaper(counts) ? Method::gauss : Method::direct;
  const Costs costs = options.kernel.isHarmonic() ? harmonicCosts(options, counts) : chebyshevCosts(options, counts);
  return directIsCheaper(options, counts, costs) ? Method::direct : Method::fmm;
}

/// The costs of a ghost, and all of the Gauss transform's, are estimates.
OpenMethod openMethodFor(const Options& options, Counts counts) {
  if (options.method != Method::fmm && offers(options.kernel, Method::gauss)) {
    const auto make = [](Job& job, const Setting& open, Stopwatch& watch) -> std::shared_ptr<const Plan> {
      return std::make_shared<GaussPlan>(job, open, watch);
    };
    return {Method::gauss, make, slowness().products * (3e5 + 60 * counts.targets), 120};
  }
  const auto make = [](Job& job, const Setting& open, Stopwatch& watch) -> std::shared_ptr<const Plan> {
    return std::make_shared<ChebyshevPlan>(job, open, nullptr, watch);
  };
  counts.targetsAreSources = false;
  return {Method::fmm, make, treeCost(options, counts, chebyshevCosts(options, counts)), 500};
}

std::shared_ptr<const Plan> makeTreePlan(Job& job, const Setting& setting, Stopwatch& watch) {
  if (setting.options.kernel.isHarmonic()) return std::make_shared<PeriodicPlan>(job, setting, watch);
  return std::make_shared<HaloPlan>(job, setting, openMethodFor(setting.options, setting.counts()), watch);
}

std::shared_ptr<const Plan> makePeriodicPlan(Job& job, const Setting& setting, Stopwatch& watch) {
  const Options& options = setting.options;
  const Counts counts = setting.counts();
  const auto byEwald = [&] { return std::make_shared<EwaldPlan>(job, setting, watch); };
  // Only a plan can tell how far a function of the caller's reaches. Its Ewald sum is then like a direct one.
  if (options.method != Method::automatic || options.kernel.description->takes(Parameter::functionOfDistance))
    return chooseMethod(options, counts) == Method::direct ? byEwald() : makeTreePlan(job, setting, watch);

  const Domain domain = domainOf(job, setting);
  Kernel kernel = options.kernel;
  kernel.lengthExponent = domain.normalise.exponent;
  requirePeriodicSum(kernel, *domain.cell);
  const double tree = kernel.isHarmonic()
                          ? periodicCost(options, *domain.cell, counts)
                          : haloCost(options, kernel, *domain.cell, counts, openMethodFor(options, counts));
  const double ewald = costOfExactEwaldSum(kernel, *domain.cell, options.quantities(false), counts);
  const MeshOffer mesh = offerOfMesh(setting, kernel, domain, std::min(tree, ewald));
  if (ewald < std::min(tree, mesh.cost)) return byEwald();
  if (mesh.cost < tree) return std::make_shared<MeshPlan>(job, setting, mesh.cutoff, watch);
  return makeTreePlan(job, setting, watch);
}

}  // namespace

std::shared_ptr<const Plan> makePlan(Job& job, const Setting& setting, const Tunings& tunings, Stopwatch& watch) {
  const Options& options = setting.options;
  if (setting.cell) return makePeriodicPlan(job, setting, watch);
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
