// The factors on aims, and the threshold of diesOut(), are margins chosen by judgement that err towards accuracy.
#include "methods/chebyshev/chebyshev_plan.hpp"

#include "methods/chebyshev/separation.hpp"
#include "passes/far_field.hpp"
#include "passes/near_field.hpp"

namespace fmm {

struct ChebyshevPlan::Scheme {
  ChebyshevRepresentation representation;
  std::optional<EquivalentSphere> sphere{};
  std::optional<StoredLists> lists{};
  std::optional<NearField> nearField{};
  /// The M2L operators belong to a cache, but count against the job.
  std::optional<Reservation> m2l{};
  Report report{};
};

ChebyshevPlan::ChebyshevPlan(Job& job, const Setting& setting, Stopwatch& watch) : PairLoopPlan(job, setting) {
  LeafRule rule = leafRuleFor(options_, counts_, chebyshevCosts(options_, counts_));
  rule.root = {.tight = wantsTightRoot(kernel(), domain_.diameter()), .rounded = true};
  sortIntoTree(job, setting, rule);
  watch.lap(Phase::tree);
  tabulateKernel(job, setting);
  watch.lap(Phase::operators);
  rowSizes_ = sizesOfRows(job, roughSpec(options_.quantities(false)), points());
  watch.lap(Phase::check);
  const ChebyshevGoal goal(options_, counts_, options_.tolerance, false, rowSizes_);
  if (const auto finer = leafRuleWithin(reachOf(kernel(), goal.negligibleEntry()), rule, options_, tree()))
    sortIntoTree(job, setting, *finer);
  watch.lap(Phase::tree);
  job.progress().beginStage(ChebyshevSeparation::progressSteps);
  chooseAuditSites();
  scheme_ = makeScheme(job, kernel(), goal, {job, kernel(), goal.negligibleEntry(), tree()}, watch);
  report_ = scheme_->report;
}

Effort ChebyshevPlan::effort(double aim, bool dipoles) const {
  // Where even the nearest sources have faded, their exponent magnifies the error of r.
  const bool faded = kernel().wavenumber().imag() > 0 && (rowSizes_[0] < 1 || aim < options_.tolerance);
  return {aim, 0, PairLoopPlan::effort(faded ? aim / 200 : aim, dipoles).precision};
}

bool ChebyshevPlan::diesOut() const {
  const double typicalEntry = rowSizes_[0] / std::sqrt(counts_.sources);
  return reachOf(kernel(), typicalEntry / 1000) < domain_.diameter() / 2;
}

P2PSpec ChebyshevPlan::roughSpec(Quantities quantities) const {
  return {kernel(), quantities, Pairing::oneWay, PairLoopPlan::effort(1e-4, quantities.dipoles).precision};
}

std::shared_ptr<const ChebyshevPlan::Scheme> ChebyshevPlan::makeScheme(Job& job, const Kernel& kernel,
                                                                       const ChebyshevGoal& goal, const Reach& reach,
                                                                       Stopwatch& watch) const {
  const auto scheme = std::make_shared<Scheme>(Scheme{ChebyshevRepresentation(kernel)});
  const double wavenumber = std::abs(kernel.wavenumber());
  if (!counts_.targetsAreSources && options_.order == 0 && isManyWavesWide(wavenumber, domain_.diameter()))
    scheme->sphere = EquivalentSphere::find(job, tree(), points(), kernel, wavenumber, goal.quantities(), goal.aim());
  ChebyshevSeparation separation(tree(), goal, reach, scheme->sphere ? &*scheme->sphere : nullptr,
                                 scheme->representation);
  scheme->lists.emplace(job, tree(), separation);
  scheme->m2l.emplace(job.budget(), separation.bytes());
  watch.lap(Phase::operators);
  scheme->nearField.emplace(job, points(), tree(), *scheme->lists);

  Report& report = scheme->report = report_;
  report.method = Method::fmm;
  report.pairs = scheme->nearField->pairs() + (scheme->sphere ? scheme->sphere->pairs() : 0);
  report.order = 0;
  for (const auto& level : scheme->representation.levels) report.order = std::max(report.order, level.degree);
  report.setTranslations(scheme->lists->countM2L(job), scheme->representation);
  watch.lap(Phase::lists);
  return scheme;
}

Effort ChebyshevPlan::firstEffort(const Summation& sum, Spread spread) const {
  // The error of a Chebyshev series is even over its box, so a strong source at a corner needs little more.
  const bool dominated = options_.order == 0 && (spread.isDominated() || (spread.isConcentrated() && diesOut()));
  Effort first = effort(options_.tolerance / (dominated ? 3 : 1), sum.quantities.dipoles);
  if (dominated || sum.quantities.dipoles) {
    // These are no ordinary charges, and their field can be far smaller than a row's.
    first.sizes = sizesOfFields(sum.job, roughSpec(sum.quantities), points(), sum.arrays);
    sum.watch.lap(Phase::check);
  }
  return first;
}

Report ChebyshevPlan::add(const Summation& sum, const Effort& effort) const {
  const auto& [job, script, watch, quantities, arrays, room, sumOfSquares] = sum;
  const Kernel& kernel = kernelFor(sum, effort);
  auto scheme = scheme_;
  if (effort.aim < options_.tolerance || effort.sizes) {
    const int planes = arrays.inputs * quantities.strengths();
    ChebyshevGoal goal(options_, counts_, effort.aim, quantities.dipoles, effort.sizes.value_or(rowSizes_));
    if (effort.sizes) goal.limitSourcesTo(sumOfSquares);
    const Reach reach(job, kernel, goal.negligibleEntry(), tree(), arrays.strengths, planes, counts_.targetsAreSources);
    job.progress().expectStages(1);
    job.progress().beginStage(ChebyshevSeparation::progressSteps);
    scheme = makeScheme(job, kernel, goal, reach, watch);
  }
  const P2PSpec spec{kernel, quantities, scheme->nearField->pairing(), effort.precision};
  scheme->nearField->add(job, spec, arrays);
  if (scheme->sphere) scheme->sphere->add(job, spec, arrays);
  watch.lap(Phase::near);
  addFarField(job, tree(), *scheme->lists, scheme->representation, quantities, arrays, watch);
  return scheme->report;
}

}  // namespace fmm
