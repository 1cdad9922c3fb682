#include "methods/harmonic_plan.hpp"

#include "expansions/harmonic.hpp"
#include "expansions/stokes.hpp"
#include "methods/far_field.hpp"

namespace fmm {

HarmonicPlan::HarmonicPlan(Job& job, const Setting& setting, Stopwatch& watch) : AuditedPlan(job, setting) {
  job.progress().beginStage(3);
  const LeafRule rule = leafRuleFor(options_, setting.counts());
  sortIntoTree(job, setting, rule);
  job.progress().advance(2);
  watch.lap(Phase::tree);

  chooseAuditSites();
  lists_.emplace(job, tree(), rule.directLimit);
  nearField_.emplace(job, points(), tree(), *lists_);
  transfers_.resize(tree().levels.size());
  for (int level = Lists::firstSeparatedLevel; level <= tree().depth(); ++level)
    transfers_[level] = lists_->countTransfers(job, level);
  job.progress().advance(1);
  watch.lap(Phase::lists);

  const int order = effort(options_.tolerance, false).order;
  representation_ = representation(job, order);
  report_.method = Method::fmm;
  report_.pairs = nearField_->pairs();
  report_ = reportAt(order, *representation_);
  watch.lap(Phase::operators);
}

Effort HarmonicPlan::effort(double aim, bool dipoles) const {
  return {aim, effortFor(options_, aim, dipoles).order, AuditedPlan::effort(aim, dipoles).precision};
}

std::optional<Effort> HarmonicPlan::harderThan(Effort failed, double aim, bool dipoles) const {
  if (failed.order == maxOrder) return std::nullopt;
  Effort harder = effort(aim, dipoles);
  harder.order = std::max(harder.order, failed.order + 1);
  return harder;
}

Report HarmonicPlan::add(Job& job, Effort effort, Quantities quantities, const PairArrays& arrays,
                         Stopwatch& watch) const {
  nearField_->add(job, {potential(), quantities, nearField_->pairing(), effort.precision}, arrays);
  watch.lap(Phase::near);
  const auto expansions = representation(job, effort.order);
  watch.lap(Phase::operators);
  FarField(job, tree(), *lists_, *expansions).add(quantities, arrays, watch);
  return reportAt(effort.order, *expansions);
}

std::shared_ptr<const Representation> HarmonicPlan::representation(Job& job, int order) const {
  if (representation_ && order == report_.order) return representation_;
  const double rootWidth = tree().cubes[0].width;
  auto harmonic = std::make_shared<HarmonicRepresentation>(job, options_.dim, ordersByLevel(tree(), order), rootWidth,
                                                           normalise_.exponent);
  if (options_.kernel.potential == Potential::stokeslet)
    return std::make_shared<StokesRepresentation>(harmonic, rootWidth);
  return harmonic;
}

Report HarmonicPlan::reportAt(int order, const Representation& representation) const {
  Report report = report_;
  if (order == report_.order) return report;
  report.order = order;
  report.translations = 0;
  report.translationFlops = 0;
  for (int level = Lists::firstSeparatedLevel; level <= tree().depth(); ++level) {
    for (Offset offset = -largestOffset; offset <= largestOffset; ++offset) {
      const uint64_t count = transfers_[level][offset];
      report.translations += count;
      if (count > 0) report.translationFlops += static_cast<double>(count) * representation.flops(level, offset);
    }
  }
  return report;
}

}  // namespace fmm
