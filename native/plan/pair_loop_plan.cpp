#include "plan/pair_loop_plan.hpp"

#include <sstream>

#include "base/error.hpp"
#include "base/norm.hpp"
#include "passes/near_field.hpp"
#include "plan/tabulation.hpp"

namespace fmm {
namespace {

constexpr Effort utmost{.aim = lowestAim, .isRepeat = true};

/// A distance is known only to its last bit, and so is the phase of a wave.
void requireKnownPhase(double phase, double tolerance) {
  if (phase * unitRoundoff <= std::max(tolerance, 1e-13)) return;
  std::ostringstream message;
  message << "The tolerance " << tolerance << " cannot be met: the points are " << phase / (2 * std::numbers::pi)
          << " wavelengths across, and rounding alone spoils the phase. Lower kernel.wavenumber.";
  throw Error(Failure::accuracy, message.str());
}

}  // namespace

PairLoopPlan::PairLoopPlan(Job& job, const Setting& setting)
    : Plan(job, setting), terms_{{options_.kernel.potential, options_.kernel.parameter, normalise_.exponent}} {
  const Counts counts = setting.counts();
  if (potential().potential != Potential::helmholtz || counts.sources == 0 || counts.targets == 0) return;
  const double phase = std::abs(std::ldexp(potential().parameter * diameter(), normalise_.exponent));
  requireKnownPhase(phase, options_.tolerance);
  // For a typical pair, which is a quarter of the diameter apart or more.
  terms_.noise.fill(unitRoundoff * phase / 4);
}

void PairLoopPlan::tabulateKernel(Job& job, const Setting& setting) {
  if (potential().potential != Potential::tabulated) return;
  const double farthest = setting.counts().sources > 0 && setting.counts().targets > 0 ? diameter() : 0;
  // Boxes reach beyond their points, and the kernel is sampled throughout them. Round bounds give similar sets of
  // points the same table, and so the same operators.
  const double nearest = std::min(std::max(resolution_, closestPair), farthest / 2);
  const Sampling sampling{std::exp2(16 * std::floor(std::log2(nearest) / 16)),
                          std::ceil(3 * farthest),
                          normalise_.exponent,
                          aimOf(options_),
                          options_.wanted[1],
                          options_.method == Method::direct};
  const auto [table, noise] = tabulate(job, *setting.script, options_, points(), sampling);
  terms_.potential.table = table;
  terms_.noise = noise;
  report_.error = std::ranges::max(noise);
}

const PairLoopPlan::Terms& PairLoopPlan::termsFor(const Summation& sum, const Effort& effort) const {
  const auto& table = potential().table;
  if (!effort.isRepeat || !table || table->sampling.exact || table->function.slack() == 0) return terms_;
  std::unique_lock lock(mutex_);
  if (exactTerms_) return *exactTerms_;
  lock.unlock();
  const std::optional<Tabulation> exact = tabulateExactly(sum.job, *sum.script, options_, points(), *table);
  if (!exact) return terms_;
  Terms terms = terms_;
  terms.potential.table = exact->table;
  terms.noise = exact->noise;
  lock.lock();
  return exactTerms_ ? *exactTerms_ : exactTerms_.emplace(std::move(terms));
}

double PairLoopPlan::diameter() const {
  Norm diagonal;
  for (int axis = 0; axis < options_.dim; ++axis)
    diagonal.add(normalise_(bounds_.high[axis], axis) - normalise_(bounds_.low[axis], axis));
  return diagonal.value();
}

Effort PairLoopPlan::effort(double aim, bool dipoles) const {
  return {aim, 0, resolution_ < shortestCheapDistance ? Precision::full : precisionFor(options_, aim, dipoles)};
}

Effort PairLoopPlan::firstEffort(const Summation& sum, Spread spread) const {
  return effort(startingTolerance(options_, spread), sum.quantities.dipoles);
}

std::optional<Effort> PairLoopPlan::harderThan(Effort failed, double aim, bool dipoles) const {
  if (failed.aim <= lowestAim) return std::nullopt;
  return effort(std::max(aim, lowestAim), dipoles);
}

Report PairLoopPlan::addDirectly(const Summation& sum) const {
  const NearField pairs(sum.job, points());
  pairs.add(sum.job, {potentialFor(sum, utmost), sum.quantities, pairs.pairing(), Precision::full}, sum.arrays);
  sum.watch.lap(Phase::near);
  return {.pairs = pairs.pairs()};
}

std::shared_ptr<const Reference> PairLoopPlan::routineReference(const Summation& sum, const Effort& effort) const {
  const Terms& terms = termsFor(sum, effort);
  // One step finer than the near field, whose error it has to see.
  return std::make_shared<DirectSums>(points(), terms.potential, terms.noise, finer(effort.precision));
}

double PairLoopPlan::cancellation(const Summation& sum, const Readout& readout, Spread spread) const {
  const auto probes = std::span(auditSites().probes).first(std::min<size_t>(4, auditSites().typicalProbes));
  // Enough to meet a few dozen of the sources that matter.
  const auto sample = static_cast<size_t>(std::min(spread.sources, 48 * spread.sources / spread.effectiveSources));
  const Planes magnitudes = DirectSums(points(), potential(), {}, Precision::full)
                                .sampledMagnitudes(sum.job, sum.strengths(), probes, sample);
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

Check PairLoopPlan::secondOpinion(const Summation& sum, bool /*local*/) const {
  if (report_.method == Method::direct) return {routineReference(sum, utmost), auditSites()};
  return {routineReference(sum, utmost), {tree(), points().targets(), 4 * auditProbes(options_.dim)}};
}

std::shared_ptr<const Reference> PairLoopPlan::independentReference(const Summation& sum) const {
  if (potential().table) return untabulated(sum.job, *sum.script, points(), *potential().table);
  return routineReference(sum, utmost);
}

void PairLoopPlan::blameKernel() const {
  const std::string gaps = potential().table ? potential().table->function.describeGaps() : "";
  if (gaps.empty()) return;
  throw Error(Failure::kernel,
              "Expected kernel.fn to be finite and piecewise smooth at every distance between the "
              "points, but it is not from " +
                  gaps + ".");
}

}  // namespace fmm
