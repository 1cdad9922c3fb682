#include "plan/pair_loop_plan.hpp"

#include <sstream>

#include "accuracy/ewald_sums.hpp"
#include "base/error.hpp"
#include "ewald/ewald_sum.hpp"
#include "passes/near_field.hpp"
#include "plan/periodic_range.hpp"
#include "plan/tabulation.hpp"

namespace fmm {
namespace {

const Effort utmost{.aim = lowestAim, .isRepeat = true};

/// A distance is known only to its last bit, and so is the phase of a wave.
void requireKnownPhase(double phase, double tolerance) {
  // The floor is by judgement, so that the tightest tolerances still allow some 140 wavelengths.
  if (phase * unitRoundoff <= std::max(tolerance, 1e-13)) return;
  std::ostringstream message;
  message << "The tolerance " << tolerance << " cannot be met: the points are " << phase / (2 * std::numbers::pi)
          << " wavelengths across, and rounding alone spoils the phase. Lower kernel.wavenumber.";
  throw Error(Failure::accuracy, message.str());
}

}  // namespace

PairLoopPlan::PairLoopPlan(Job& job, const Setting& setting) : Plan(job, setting) {
  if (counts_.sources == 0 || counts_.targets == 0) return;
  if (domain_.cell) requirePeriodicSum(kernel(), *domain_.cell);
  const double phase = std::abs(kernel().wavenumber().real()) * domain_.diameter();
  requireKnownPhase(phase, options_.tolerance);
  // For a typical pair, which is a quarter of the diameter apart or more.
  noise_.fill(unitRoundoff * phase / 4);
}

void PairLoopPlan::tabulateKernel(Job& job, const Setting& setting) {
  if (!kernel().description->takes(Parameter::functionOfDistance)) return;
  double farthest = setting.counts().sources > 0 && setting.counts().targets > 0 ? domain_.diameter() : 0;
  if (const auto& cell = domain_.cell) {
    const double range = rangeOfFunction(job, *setting.script, kernel(), *cell, options_.tolerance);
    farthest = std::max(farthest, cell->diameter()) + range / 3;
  }
  // Boxes reach beyond their points, and the kernel is sampled throughout them. Round bounds give similar sets of
  // points the same table, and so the same operators.
  const double nearest = std::min(std::max(domain_.resolution, closestPair), farthest / 2);
  const Sampling sampling{std::exp2(16 * std::floor(std::log2(nearest) / 16)),
                          std::ceil(3 * farthest),
                          kernel().lengthExponent,
                          aimOf(options_),
                          options_.wanted[1],
                          options_.method == Method::direct};
  const auto [table, noise] = tabulate(job, *setting.script, options_, points(), sampling);
  options_.kernel.table = table;
  noise_ = noise;
  report_.error = std::ranges::max(noise);
}

const PairLoopPlan::Terms* PairLoopPlan::exactTermsFor(const Summation& sum, const Effort& effort) const {
  const auto& table = kernel().table;
  if (!effort.isRepeat || !table || table->sampling.exact || table->function.slack() == 0) return nullptr;
  std::unique_lock lock(mutex_);
  if (exactTerms_) return &*exactTerms_;
  lock.unlock();
  const std::optional<Tabulation> exact = tabulateExactly(sum.job, *sum.script, options_, points(), *table);
  if (!exact) return nullptr;
  Terms terms{kernel(), exact->noise};
  terms.kernel.table = exact->table;
  lock.lock();
  return exactTerms_ ? &*exactTerms_ : &exactTerms_.emplace(std::move(terms));
}

Effort PairLoopPlan::effort(double aim, bool dipoles) const {
  const bool needsRange = domain_.resolution < shortestCheapDistance;
  return {.aim = aim,
          .precision = needsRange ? Precision::full : precisionFor(options_, aim, dipoles),
          .needsDoubles = options_.order > 0};
}

Effort PairLoopPlan::firstEffort(const Summation& sum, Spread spread) const {
  return effort(startingTolerance(options_, spread), sum.quantities.dipoles);
}

std::optional<Effort> PairLoopPlan::harderThan(Effort failed, double aim, bool dipoles) const {
  if (failed.aim <= lowestAim) return std::nullopt;
  return effort(std::max(aim, lowestAim), dipoles);
}

Report PairLoopPlan::addDirectly(const Summation& sum) const {
  if (domain_.cell) return addByEwald(sum, kernelFor(sum, utmost));
  const NearField pairs(sum.job, points());
  pairs.add(sum.job, {kernelFor(sum, utmost), sum.quantities, pairs.pairing(), Precision::full}, sum.arrays);
  sum.watch.lap(Phase::near);
  return {.pairs = pairs.pairs()};
}

Report PairLoopPlan::addByEwald(const Summation& sum, const Kernel& kernel) const {
  const EwaldSum ewald(sum.job, kernel, *domain_.cell, tree(), sum.quantities, sum.arrays, points().targets().slots());
  sum.job.progress().beginStage(ewald.steps());
  const uint64_t pairs = ewald.fill(exactEwaldError);
  sum.watch.lap(Phase::near);
  return {.pairs = pairs};
}

std::shared_ptr<const Reference> PairLoopPlan::routineReference(const Summation& sum, const Effort& effort) const {
  const Terms* const exact = exactTermsFor(sum, effort);
  const Kernel& terms = exact ? exact->kernel : kernel();
  const ByField<double>& noise = exact ? exact->noise : noise_;
  // Either has to see whether the sum is within its aim. A fixed order has none, and may do far better than expected.
  const double error = std::min(effort.aim, aimOf(options_)) / (options_.order > 0 ? 1e5 : 12);
  if (domain_.cell)
    return std::make_shared<EwaldSums>(tree(), points(), terms, noise, std::max(error, exactEwaldError));
  const Precision precision = PairLoopPlan::effort(error / 4, sum.quantities.dipoles).precision;
  // Floats lose the tails of a kernel that fades.
  return std::make_shared<DirectSums>(points(), terms, noise, terms.isHarmonic() ? precision : inDoubles(precision));
}

double PairLoopPlan::cancellation(const Summation& sum, const Readout& readout, Spread spread) const {
  const auto probes = std::span(auditSites().probes).first(std::min<size_t>(4, auditSites().typicalProbes));
  // Enough to meet a few dozen of the sources that matter. Both sample sizes are by judgement: a rough size will do.
  const auto sample = static_cast<size_t>(std::min(spread.sources, 48 * spread.sources / spread.effectiveSources));
  const Planes magnitudes =
      DirectSums(points(), kernel(), {}, Precision::full).sampledMagnitudes(sum.job, sum.strengths(), probes, sample);
  double worst = 0;
  for (const std::vector<Reading>& readings : readout) {
    if (readings.empty()) continue;
    // The second smallest, since a probe may have a close neighbour in the sample.
    std::vector<double> terms(probes.size());
    for (size_t i = 0; i < terms.size(); ++i) {
      for (const Reading& reading : readings)
        terms[i] = std::hypot(terms[i], reading.withoutSigns().at(magnitudes.view(), i));
    }
    std::ranges::sort(terms);
    const double bySigns = terms[terms.size() / 3] / std::sqrt(spread.effectiveSources);
    if (bySigns > 0) worst = std::max(worst, bySigns / auditSites().faintestSize(readings, sum.arrays.fields));
  }
  return worst;
}

AuditSites PairLoopPlan::sitesWith(size_t probes) const {
  AuditSites sites(tree(), points().targets(), probes);
  // The error of a Chebyshev series is even over its box, and below 3-D the corners are less sharp.
  if (kernel().isHarmonic() && options_.dim == 3) sites.addSharpest(tree(), points().targets(), probes / 6);
  return sites;
}

AuditSites PairLoopPlan::secondSites() const {
  // Four times the probes halve the scatter of the estimate.
  return report_.method == Method::direct ? auditSites() : sitesWith(4 * auditProbes(options_.dim));
}

Check PairLoopPlan::secondOpinion(const Summation& sum, bool /*local*/) const {
  return {routineReference(sum, utmost), secondSites()};
}

Planes PairLoopPlan::independentFields(const Summation& sum, std::span<const uint32_t> slots) const {
  if (kernel().table && !domain_.cell)
    return untabulated(sum.job, *sum.script, points(), *kernel().table).fields(sum.job, sum.strengths(), slots);
  return routineReference(sum, utmost)->fields(sum.job, sum.strengths(), slots);
}

void PairLoopPlan::blameKernel() const {
  const std::string gaps = kernel().table ? kernel().table->function.describeGaps() : "";
  if (gaps.empty()) return;
  throw Error(Failure::kernel,
              "Expected kernel.fn to be finite and piecewise smooth at every distance between the "
              "points, but it is not from " +
                  gaps + ".");
}

}  // namespace fmm
