#include "methods/gauss/gauss_plan.hpp"

#include "gauss/tails.hpp"
#include "kernels/gaussian_width.hpp"

namespace fmm {

GaussPlan::GaussPlan(Job& job, const Setting& setting, Stopwatch& watch) : AuditedPlan(job, setting) {
  job.progress().beginStage(3);
  const double sigma = GaussianWidth(options_.kernel.parameter, normalise_.exponent).sigma;
  sortIntoTree(job, setting, gaussRoot(options_, normalise_(bounds_, options_.dim), sigma),
               gaussCapacity(options_.dim));
  scene_.emplace(GaussScene{tree(), points(), Hulls(job, tree(), points()), sigma, options_.wanted[1]});
  job.progress().advance(2);
  watch.lap(Phase::tree);

  chooseAuditSites(gaussProbes(options_.dim));
  const size_t targets = points().targets().callerCount();
  for (size_t i = 0; options_.order == 0 && i < (targets > 100 ? tailSamples : 1); ++i)
    samples_.push_back(typicalSlots(points().targets(), targets > 100 ? tailSampleSize : targets, 10 + i));
  layout_.emplace(job, *scene_, chooseGauss(job, *scene_, gaussAim(options_), options_.order), watch);
  job.progress().advance(1);
  report_.method = Method::gauss;
  layout_->describe(report_);
}

Report GaussPlan::add(Job& job, Effort effort, Quantities quantities, const PairArrays& arrays,
                      Stopwatch& watch) const {
  // The error goes with the charges, so a field that is faint beside them lowers the aim.
  std::vector<Tails> tails;
  std::vector<double> floors;
  double faintness = 1;
  for (int input = 0; !samples_.empty() && input < arrays.inputs; ++input) {
    const Tails& tail = tails.emplace_back(job, *scene_, arrays.strengths[input]);
    const double usual = tailShare * tail.peak();
    double floor = usual;
    for (const auto& sample : samples_) {
      job.checkpoint();
      floor = tail.sizeAt(sample, floor);
    }
    floors.push_back(floor);
    if (usual > 0) faintness = std::min(faintness, floor / usual);
  }
  watch.lap(Phase::check);

  const double aim = std::max(effort.aim, lowestExpansionAim) * faintness;
  std::optional<GaussLayout> harder;
  bool mends = false;
  if (aim < options_.tolerance) {
    GaussChoice choice = chooseGauss(job, *scene_, aim, 0);
    if (aim < lowestExpansionAim) {
      const GaussChoice finest = chooseGauss(job, *scene_, lowestExpansionAim, 0);
      mends = !wideningIsCheaper(*scene_, choice, finest);
      if (mends) choice = finest;
    }
    harder.emplace(job, *scene_, choice, watch);
  }
  const GaussLayout& layout = harder ? *harder : *layout_;
  const PairSumSpec spec{potential(), quantities, Pairing::oneWay, effort.precision};
  if (mends) job.progress().expectStages(arrays.inputs);
  layout.add(job, spec, arrays, watch);
  Report report = report_;
  layout.describe(report);

  const GaussChoice& choice = layout.choice();
  // Cells meet as wholes, so their errors carry further than the reach.
  const double reach = choice.reach + (choice.terms > 0 ? 2 * scene_->widthOn(choice.level) : 0);
  for (size_t input = 0; mends && input < tails.size(); ++input) {
    const PairArrays one{arrays.sources, arrays.strengths.from(input), arrays.targets,
                         arrays.fields.from(input * quantities.fields()), 1};
    const Tails::Goal goal{tailShare * lowestExpansionAim, reach, options_.tolerance, floors[input]};
    report.pairs += tails[input].mend(job, goal, spec, one) / tails.size();
    watch.lap(Phase::near);
  }
  return report;
}

}  // namespace fmm
