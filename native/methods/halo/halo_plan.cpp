// The margins on errors are chosen by judgement.
#include "methods/halo/halo_plan.hpp"

#include "ewald/ewald_sum.hpp"

namespace fmm {
namespace {

/// The plan's own scheme also serves charges of which a few dominate.
constexpr double planMargin = marginForFewSources;

EwaldSplit haloSplit(const Options& options, const Kernel& kernel, const UnitCell& cell, Counts counts,
                     const OpenMethod& method, double error, double faintness, double plainReach) {
  const auto priceOfPairs = [&](const EwaldSplit& split) {
    double ghosts = counts.sources;
    for (int i = 0; i < cell.lattice.rank; ++i) ghosts *= 1 + 1.8 * split.reach / cell.lattice.heights[i];
    return (method.cost + ghosts * method.ghostCost) / slowness().pairs;
  };
  error *= faintness;
  const bool allowsWaves = faintness > 0.01 || error > exactEwaldError;
  // The short part ends in a step as high as the error, which Chebyshev series must not notice.
  if (kernel.form->periodicity.isSplit()) error /= 1000;
  // The plan cannot know whether there will be dipoles.
  const Quantities quantities = options.quantities(kernel.form->most.dipoles);
  return cheapestSplit(kernel, cell,
                       {quantities, 1, counts.sources, counts.targets, std::max(error, exactEwaldError), allowsWaves,
                        plainReach, priceOfPairs});
}

}  // namespace

double haloCost(const Options& options, const Kernel& kernel, const UnitCell& cell, Counts counts,
                const OpenMethod& method) {
  const double error = options.tolerance / planMargin;
  const double reach =
      reachBeyond(kernel, cell, cell.lattice.shortest / std::pow(counts.sources, 1.0 / options.dim), error);
  return slowness().pairs * haloSplit(options, kernel, cell, counts, method, error, 1, reach).cost;
}

HaloPlan::HaloPlan(Job& job, const Setting& setting, const OpenMethod& method, Stopwatch& watch)
    : PairLoopPlan(job, setting), method_(method) {
  sortIntoTree(job, setting, fixedLeafRule(256, 0));
  chooseAuditSites();
  report_.method = method.name;
  watch.lap(Phase::tree);
  tabulateKernel(job, setting);
  watch.lap(Phase::operators);
  rowSizes_ = sizesOfRows(job, roughSpec(options_.quantities(false)), points());
  watch.lap(Phase::check);
  scheme_ = makeScheme(job, setting.script, splitFor(aimOf(options_) / planMargin, rowSizes_), watch);
  if (scheme_->ghosts) scheme_->ghosts->describe(report_);
}

EwaldSplit HaloPlan::splitFor(double aim, const FieldSizes& sizes) const {
  const UnitCell& cell = *domain_.cell;
  // All entries below this can be left out together. A derivative can be far larger than the entry.
  double negligible = infinity;
  for (size_t field = 0; field < sizes.size(); ++field) {
    if (options_.wanted[field])
      negligible =
          std::min(negligible, aim * sizes[field] / counts_.sources * std::pow(cell.lattice.shortest / 100, field));
  }
  const double generous = reachBeyond(kernel(), cell, cell.farthestImage(), aim);
  const double reach = std::clamp(reachOf(kernel(), negligible / 10, generous), closestPair, generous);
  // Beside the field of a single source within the cell.
  const double usual = sizeAt(kernel(), cell.nearestImage() / 2), faintness = sizes[0] < usual ? sizes[0] / usual : 1;
  return haloSplit(options_, kernel(), cell, counts_, method_, aim, faintness, reach);
}

std::unique_ptr<const HaloPlan::Scheme> HaloPlan::makeScheme(Job& job, Script* script, const EwaldSplit& split,
                                                             Stopwatch& watch) const {
  auto scheme = std::make_unique<Scheme>(Scheme{split});
  if (split.hasPairs()) scheme->ghosts.emplace(job, *this, script, split, method_, watch);
  if (split.hasWaves())
    scheme->waves.emplace(job, kernel(), *domain_.cell, split, split.shortPart(kernel()).screen.get(),
                          points().sources.coordinates.view());
  watch.lap(Phase::operators);
  return scheme;
}

Effort HaloPlan::firstEffort(const Summation& sum, Spread spread) const {
  Effort first = effort(aimOf(options_), sum.quantities.dipoles);
  // The field of a few charges can be far smaller than a row's.
  if (spread.isConcentrated() && options_.order == 0)
    first.sizes = sizesOfFields(sum.job, roughSpec(sum.quantities), points(), sum.arrays);
  sum.watch.lap(Phase::check);
  return first;
}

bool HaloPlan::prefersDirect(const Summation& sum, double aim) const {
  return options_.method == Method::automatic && costOfExactEwaldSum(kernel(), *domain_.cell, sum.quantities, counts_) <
                                                     slowness().pairs * splitFor(aim, rowSizes_).cost;
}

size_t HaloPlan::stagesFor(size_t inputs) const {
  return (scheme_->ghosts ? scheme_->ghosts->stagesFor(inputs) : 0) + (scheme_->waves ? 1 : 0);
}

Report HaloPlan::add(const Summation& sum, const Effort& effort) const {
  const EwaldSplit needed = splitFor(effort.aim / 3, effort.sizes.value_or(rowSizes_)), &own = scheme_->split;
  const bool suffices =
      own.hasWaves() ? own.exponent >= needed.exponent : !needed.hasWaves() && own.reach >= needed.reach;
  const auto made = suffices ? nullptr : makeScheme(sum.job, sum.script, needed, sum.watch);
  const Scheme& scheme = made ? *made : *scheme_;

  Report report = report_;
  if (scheme.ghosts)
    report = scheme.ghosts->add(sum, effort.aim < aimOf(options_) ? effort.aim : 0, effort.needsDoubles);
  if (scheme.waves) {
    const size_t sources = points().sources.slots(), targets = points().targets().slots();
    sum.job.progress().beginStage(sources + targets);
    scheme.waves->add(sum.job, sum.quantities, sum.arrays, sources, targets);
    sum.watch.lap(Phase::downward);
  }
  report.error = report_.error;
  return report;
}

}  // namespace fmm
