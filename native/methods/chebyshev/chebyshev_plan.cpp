// The factors on aims, and the threshold of diesOut(), are margins chosen by judgement that err towards accuracy.
#include "methods/chebyshev/chebyshev_plan.hpp"

#include "passes/combination.hpp"
#include "passes/far_field.hpp"

namespace fmm {
namespace {

/// Strengths whose sizes lie near a power of two alternate between schemes.
constexpr size_t mostKeptSchemes = 3;

double powerOfTwoBelow(double x) { return x > 0 ? std::ldexp(1.0, std::ilogb(x)) : 0; }

}  // namespace

ChebyshevPlan::ChebyshevPlan(Job& job, const Setting& setting, CoarseFieldMaker makeCoarse, Stopwatch& watch)
    : PairLoopPlan(job, setting), makeCoarse_(makeCoarse) {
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
  scheme_ = makeScheme(job, kernel(), goal, {job, kernel(), goal.negligibleEntry(), tree()}, goal.aim(), watch);
  report_ = scheme_->report;
}

Effort ChebyshevPlan::effort(double aim, bool dipoles) const {
  // Where even the nearest sources have faded, their exponent magnifies the error of r.
  const bool faded = kernel().wavenumber().imag() > 0 && (rowSizes_[0] < 1 || aim < options_.tolerance);
  Effort effort = PairLoopPlan::effort(faded ? aim / 200 : aim, dipoles);
  effort.aim = aim;
  return effort;
}

bool ChebyshevPlan::diesOut() const {
  const double typicalEntry = rowSizes_[0] / std::sqrt(counts_.sources);
  return reachOf(kernel(), typicalEntry / 1000) < domain_.diameter() / 2;
}

P2PSpec ChebyshevPlan::roughSpec(Quantities quantities) const {
  return {kernel(), quantities, Pairing::oneWay, inDoubles(PairLoopPlan::effort(1e-4, quantities.dipoles).precision)};
}

std::shared_ptr<const ChebyshevPlan::Scheme> ChebyshevPlan::makeScheme(Job& job, const Kernel& kernel,
                                                                       const ChebyshevGoal& goal, const Reach& reach,
                                                                       double coarseAim, Stopwatch& watch) const {
  const auto scheme = std::make_shared<Scheme>(Scheme{std::make_shared<ChebyshevRepresentation>(kernel.scalar())});
  const double wavenumber = std::abs(kernel.wavenumber());
  const bool isScalarInSpace = options_.dim == 3 && !kernel.form->recipe;
  if (isScalarInSpace && !counts_.targetsAreSources && options_.order == 0 &&
      isManyWavesWide(wavenumber, domain_.diameter()))
    scheme->sphere = EquivalentSphere::find(job, tree(), points(), kernel, wavenumber, goal.quantities(), goal.aim());
  if (makeCoarse_) scheme->coarse = makeCoarse_(job, *this, effort(coarseAim, false));
  ChebyshevSeparation separation(tree(), goal, reach, scheme->sphere ? &*scheme->sphere : nullptr, scheme->coarse.get(),
                                 *scheme->representation);
  scheme->lists.emplace(job, tree(), separation);
  scheme->m2l.emplace(job.budget(), separation.bytes());
  watch.lap(Phase::operators);
  scheme->nearField.emplace(job, points(), tree(), *scheme->lists);

  scheme->bytes = separation.bytes() + scheme->lists->bytes() + scheme->nearField->bytes();

  Report& report = scheme->report = report_;
  report.method = Method::fmm;
  report.pairs = scheme->nearField->pairs() + (scheme->sphere ? scheme->sphere->pairs() : 0);
  report.order = 0;
  report.translations = 0;
  report.translationFlops = 0;
  for (const auto& level : scheme->representation->levels) report.order = std::max(report.order, level.degree);
  report.addTranslations(scheme->lists->countM2L(job),
                         Combination(kernel, scheme->representation, tree().cubes[0].width));
  if (scheme->coarse) scheme->coarse->describe(report);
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

std::shared_ptr<const ChebyshevPlan::Scheme> ChebyshevPlan::schemeFor(const Summation& sum,
                                                                      const Effort& effort) const {
  Job& job = sum.job;
  const Kernel& kernel = kernelFor(sum, effort);
  ChebyshevGoal goal(options_, counts_, effort.aim, sum.quantities.dipoles, effort.sizes.value_or(rowSizes_));
  if (effort.sizes) goal.limitSourcesTo(sum.sumOfSquares);
  const int planes = sum.arrays.inputs * sum.quantities.strengths();
  const Reach reach(job, kernel, goal.negligibleEntry(), tree(), sum.arrays.strengths, planes,
                    counts_.targetsAreSources);
  job.progress().expectStages(1);
  job.progress().beginStage(ChebyshevSeparation::progressSteps);
  // The error of a harmonic series gathers at the corners of its box, so a few strong sources need more there.
  return makeScheme(job, kernel, goal, reach, goal.aim() / (effort.sizes ? 10 : 1), sum.watch);
}

ChebyshevPlan::Kept ChebyshevPlan::keptSchemeFor(const Summation& sum, const Effort& effort) const {
  Job& job = sum.job;
  FieldSizes sizes = *effort.sizes;
  for (double& size : sizes) size = powerOfTwoBelow(size);
  const double sources = 2 * powerOfTwoBelow(sum.sumOfSquares);
  const std::array key{effort.aim, sources, sizes[0], sizes[1], sizes[2]};
  {
    const std::lock_guard lock(keeping_);
    if (const auto found = std::ranges::find(kept_, key, &Kept::key); found != kept_.end()) {
      std::rotate(kept_.begin(), found, found + 1);
      return kept_.front();
    }
  }
  // Unlocked, since a job may have to wait for its turn. Two jobs may then both do the work.
  ChebyshevGoal goal(options_, counts_, effort.aim, true, sizes);
  goal.limitSourcesTo(sources);
  job.progress().expectStages(1);
  job.progress().beginStage(ChebyshevSeparation::progressSteps);

  const auto scheme =
      makeScheme(job, kernel(), goal, {job, kernel(), goal.negligibleEntry(), tree()}, goal.aim(), sum.watch);
  const Kept made{key, scheme, job.budget().get()};
  const std::lock_guard lock(keeping_);
  if (std::ranges::count(kept_, key, &Kept::key) == 0) kept_.insert(kept_.begin(), made);
  if (kept_.size() > mostKeptSchemes) kept_.pop_back();
  return made;
}

void ChebyshevPlan::addFarFields(const Summation& sum, const Scheme& scheme, bool needsDoubles) const {
  const auto scalar = std::make_shared<ChebyshevRepresentation>(*scheme.representation);
  scalar->needsDoubles = needsDoubles;
  for (int i = 0; i < sum.arrays.inputs; ++i) {
    PairArrays input = sum.arrays.only(i, sum.quantities);
    scalar->strengthParts = 1;
    // The whole far field of a complex input goes to the planes of its real part, which hold a complex field.
    if (sum.quantities.complex && (sum.complexInputs >> i & 1) != 0) {
      input.imaginary = sum.arrays.only(++i, sum.quantities).strengths;
      scalar->strengthParts = 2;
      // The stage that was expected for the imaginary part.
      sum.job.progress().beginStage(1);
    }
    const Combination representation(kernel(), scalar, tree().cubes[0].width);
    addFarField(sum.job, tree(), *scheme.lists, representation, sum.quantities, input, sum.watch);
  }
  if (scheme.coarse) scheme.coarse->add(sum, needsDoubles);
}

Report ChebyshevPlan::add(const Summation& sum, const Effort& effort) const {
  auto scheme = scheme_;
  std::optional<Reservation> kept;
  if (sum.quantities.dipoles && effort.aim >= options_.tolerance) {
    const Kept found = keptSchemeFor(sum, effort);
    scheme = found.scheme;
    if (found.owner != sum.job.budget().get()) kept.emplace(sum.job.budget(), scheme->bytes);
  } else if (effort.aim < options_.tolerance || effort.sizes) {
    scheme = schemeFor(sum, effort);
  }
  P2PSpec spec{kernelFor(sum, effort), sum.quantities, scheme->nearField->pairing(),
               precisionAtSize(effort.precision, effort.sizes.value_or(rowSizes_)[0]), effort.aim};
  scheme->nearField->add(sum.job, spec, sum.arrays);
  // Equivalent charges cancel.
  spec.precision = inDoubles(spec.precision);
  if (scheme->sphere) scheme->sphere->add(sum.job, spec, sum.arrays);
  sum.watch.lap(Phase::near);
  addFarFields(sum, *scheme, effort.needsDoubles);
  return scheme->report;
}

}  // namespace fmm
