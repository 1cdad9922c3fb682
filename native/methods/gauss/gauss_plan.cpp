#include "methods/gauss/gauss_plan.hpp"

#include "methods/gauss/tails.hpp"

namespace fmm {

GaussPlan::GaussPlan(Job& job, const Setting& setting, Stopwatch& watch) : PairLoopPlan(job, setting) {
  job.progress().beginStage(3);
  const double sigma = kernel().description->gaussianWidth(kernel());
  sortIntoTree(job, setting, gaussRoot(options_, domain_, sigma), gaussCapacity(options_.dim));
  scene_.emplace(GaussScene{tree(), points(), Hulls(job, tree(), points()), sigma, options_.wanted[1]});
  job.progress().advance(2);
  watch.lap(Phase::tree);

  chooseAuditSites(gaussProbes(options_.dim));
  if (options_.order == 0) {
    AuditSites faint = auditSites();
    faint.sampleFaintTargets(points().targets());
    samples_ = std::move(faint.hundreds);
  }
  layout_.emplace(job, *scene_, chooseGauss(job, options_, *scene_, gaussAim(options_), options_.order), watch);
  job.progress().advance(1);
  report_.method = Method::gauss;
  layout_->describe(report_);
}

/// The error goes with the charges, so a field that is faint beside them lowers the aim.
Effort GaussPlan::firstEffort(const Summation& sum, Spread spread) const {
  Effort first = PairLoopPlan::firstEffort(sum, spread);
  double faintness = 1;
  for (int input = 0; !samples_.empty() && input < sum.arrays.inputs; ++input) {
    const TermBounds bounds(sum.job, *scene_, sum.arrays.strengths[input]);
    const double usual = tailShare * bounds.peak();
    double size = usual * faintness;
    for (const auto& sample : samples_) {
      sum.job.checkpoint();
      size = bounds.sizeAt(sample, size);
    }
    if (usual > 0) faintness = std::min(faintness, size / usual);
  }
  sum.watch.lap(Phase::check);
  first.sizes = {faintness, faintness};
  return first;
}

Report GaussPlan::add(const Summation& sum, const Effort& effort) const {
  const auto& [job, script, watch, quantities, arrays, room, sumOfSquares, complexInputs] = sum;
  const double faintness = (*effort.sizes)[0], aim = std::max(effort.aim, lowestExpansionAim) * faintness;
  std::optional<GaussLayout> harder;
  bool sumsTails = false;
  if (aim < options_.tolerance) {
    GaussChoice choice = chooseGauss(job, options_, *scene_, aim, 0);
    if (aim < lowestExpansionAim) {
      const GaussChoice finest = chooseGauss(job, options_, *scene_, lowestExpansionAim, 0);
      sumsTails = !wideningIsCheaper(*scene_, choice, finest);
      if (sumsTails) choice = finest;
    }
    harder.emplace(job, *scene_, choice, watch);
  }
  const GaussLayout& layout = harder ? *harder : *layout_;
  const P2PSpec spec{kernel(), quantities, Pairing::oneWay, precisionAtSize(effort.precision, faintness)};
  if (sumsTails) job.progress().expectStages(arrays.inputs);
  layout.add(job, spec, arrays, watch);
  Report report = report_;
  layout.describe(report);

  const GaussChoice& choice = layout.choice();
  // Cells meet as wholes, so their errors carry further than the reach.
  const double reach = choice.reach + (choice.terms > 0 ? 2 * scene_->widthOn(choice.level) : 0);
  for (size_t input = 0; sumsTails && input < static_cast<size_t>(arrays.inputs); ++input) {
    const PairArrays one = arrays.only(input, quantities);
    const TermBounds bounds(job, *scene_, one.strengths[0]);
    const TailGoal goal{tailShare * lowestExpansionAim, reach, std::min(options_.tolerance, 30 * effort.aim),
                        faintness * tailShare * bounds.peak()};
    report.pairs += sumTails(job, *scene_, bounds, goal, spec, one) / arrays.inputs;
    watch.lap(Phase::near);
  }
  return report;
}

}  // namespace fmm
