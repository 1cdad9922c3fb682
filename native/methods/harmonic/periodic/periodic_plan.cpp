#include "methods/harmonic/periodic/periodic_plan.hpp"

#include "methods/harmonic/periodic/periodic_lists.hpp"
#include "methods/harmonic/periodic/windowed_images.hpp"
#include "passes/combination.hpp"
#include "passes/far_field.hpp"
#include "passes/standard_lists.hpp"

namespace fmm {
namespace {

/// The window's error stays this far below the aim. The plan's own window also serves charges of which a few dominate.
/// The 1 more keeps rounding from tipping that comparison.
constexpr double windowMargin = 10, planWindowMargin = marginForFewSources * windowMargin + 1;

}  // namespace

double periodicCost(const Options& options, const UnitCell& cell, Counts counts) {
  const Costs costs = harmonicCosts(options, counts);
  const double points = std::max(counts.sources, counts.targets), ideal = leafRuleFor(options, counts, costs).ideal;
  const double exponent = -std::log(options.tolerance / planWindowMargin),
               reach = cell.diameter() + exponent * cell.lattice.longest / 3;
  const double images = imageCount(cell, {reach, 6 / cell.lattice.longest, exponent});
  // Estimates. Every leaf has full lists, which are longer off the grid, and the levels above have as much again.
  const double pairs = counts.sources * counts.targets * 1.5 * std::pow(3, options.dim) * std::min(ideal / points, 1.0);
  // Two small Ewald sums are for the constant and the audit.
  return costs.overhead + slowness().pairs * 2.5e5 + pairs * costs.nearPair + 3 * points / ideal * costs.box +
         images * (200 + costs.box / 200) + 3 * (counts.sources + counts.targets) * costs.point;
}

PeriodicPlan::PeriodicPlan(Job& job, const Setting& setting, Stopwatch& watch)
    : ExpansionPlan(job, setting, {}), directLimit_(growTree(job, setting, TreeKind::adaptive, watch).directLimit) {
  chooseAuditSites();
  lists_ = std::make_unique<StandardLists>(job, tree(), directLimit_);
  insideCounts_ = lists_->countM2L(job);
  const Effort usual = usualEffort(false);
  scheme_ = std::make_unique<Scheme>(job, *this, std::max(aimOf(options_) / planWindowMargin, lowestAim));
  job.progress().advance(1);
  watch.lap(Phase::lists);
  report_.method = Method::fmm;
  report_ = reportOf(*scheme_, usual.order, Combination(kernel(), expansions(job, usual), tree().cubes[0].width));
  watch.lap(Phase::operators);
}

PeriodicPlan::Scheme::Scheme(Job& job, const PeriodicPlan& plan, double error)
    : error(error),
      images(windowedImages(job, *plan.domain_.cell, plan.kernel().form->space(), plan.kernel().core(), error)),
      lists(job, plan.tree(), images, plan.directLimit_, plan.kernel().core()),
      near(plan.nearFieldOf(job, *this, false)),
      oneWay(plan.nearFieldOf(job, *this, true)),
      background(job, plan.kernel(), plan.tree(), images, error) {}

NearField PeriodicPlan::nearFieldOf(Job& job, const Scheme& scheme, bool isRest) const {
  const bool mutual = points().targetsAreSources();
  const auto find = [&, found = UWXLists{}](BoxIndex leaf, std::vector<SourceRun>& others) mutable {
    for (const auto [source, image] : scheme.lists.of(ImageLists::u, leaf)) {
      if (isRest == (mutual && (source == leaf || scheme.images[image].weight != 1)))
        others.emplace_back(tree().boxes[source].sources, image);
    }
    if (isRest) return false;
    lists_->findUWX(leaf, found);
    for (const BoxIndex other : found.u) others.emplace_back(tree().boxes[other].sources);
    return true;
  };
  return {job, tree(), mutual && !isRest ? Pairing::mutual : Pairing::oneWay, find};
}

HarmonicRepresentation PeriodicPlan::harmonicsFor(Job& job, const Effort& effort, bool dipoles) const {
  HarmonicRepresentation harmonics =
      harmonicsOf(job, periodicOrders(options_, tree(), effort.aim, dipoles, effort.order), effort);
  harmonics.beginAt(0);
  return harmonics;
}

std::shared_ptr<const Representation> PeriodicPlan::expansions(Job& job, const Effort& effort) const {
  return std::make_shared<HarmonicRepresentation>(harmonicsFor(job, effort, false));
}

Report PeriodicPlan::reportOf(const Scheme& scheme, int order, const Representation& representation) const {
  Report report = report_;
  report.order = order;
  report.pairs = scheme.near.pairs() + scheme.oneWay.pairs();
  report.translations = 0;
  for (int level = 0; level <= tree().depth(); ++level) report.translations += scheme.lists.countOn(level).first;
  report.translationFlops = 0;
  report.addTranslations(insideCounts_, representation);
  return report;
}

bool PeriodicPlan::prefersDirect(const Summation& sum, double aim) const {
  Options tighter = options_;
  tighter.tolerance = aim;
  return options_.method == Method::automatic && costOfExactEwaldSum(kernel(), *domain_.cell, sum.quantities, counts_) <
                                                     periodicCost(tighter, *domain_.cell, counts_);
}

Report PeriodicPlan::add(const Summation& sum, const Effort& effort) const {
  Job& job = sum.job;
  const double aim = options_.order > 0 ? aimOf(options_) : effort.aim, error = std::max(aim / windowMargin, lowestAim);
  const auto made = error < scheme_->error ? std::make_unique<Scheme>(job, *this, error) : nullptr;
  const Scheme& scheme = made ? *made : *scheme_;
  sum.watch.lap(Phase::lists);

  PairArrays arrays = sum.arrays;
  arrays.images = scheme.images.data();
  // Spheres that overlap far beyond the cell take the distances out of the range of the cheaper loops.
  const Precision precision = kernel().core() > 1 ? Precision::full : effort.precision;
  for (const NearField* near : {&scheme.near, &scheme.oneWay})
    near->add(job, {kernel(), sum.quantities, near->pairing(), precision, effort.aim}, arrays);
  sum.watch.lap(Phase::near);

  const auto harmonics = std::make_shared<HarmonicRepresentation>(harmonicsFor(job, effort, sum.quantities.dipoles));
  const Combination representation(kernel(), harmonics, tree().cubes[0].width);
  const PeriodicLists lists(job, *lists_, scheme.lists, scheme.images, *harmonics, kernel().scalarSums(sum.quantities),
                            std::min(aim / 100, 1e-9));
  sum.watch.lap(Phase::operators);
  fmm::addFarField(job, tree(), lists, representation, sum.quantities, arrays, sum.watch);
  scheme.background.add(job, sum.quantities, arrays);
  sum.watch.lap(Phase::downward);

  Report report = reportOf(scheme, effort.order, representation);
  report.translationFlops += lists.flops() / arrays.inputs;
  return report;
}

}  // namespace fmm
