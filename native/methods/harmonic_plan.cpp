#include "methods/harmonic_plan.hpp"

#include "expansions/harmonic.hpp"
#include "methods/far_field.hpp"

namespace fmm {

HarmonicPlan::HarmonicPlan(Job& job, const Setting& setting, Stopwatch& watch)
    : Plan(job, setting), tree_(job.budget()) {
  job.progress().beginStage(3);
  const Counts counts = setting.counts();
  const bool automaticDirect = options_.method == Method::automatic && directIsCheaper(options_, counts);
  if (options_.method == Method::direct || automaticDirect || counts.sources == 0 || counts.targets == 0) {
    keepCallerOrder(job, setting, tree_);
    nearField_.emplace(job, points());
    watch.lap(Phase::permute);
  } else {
    buildHierarchy(job, setting, watch);
  }
  report_.pairs = nearField_->pairs();
}

void HarmonicPlan::buildHierarchy(Job& job, const Setting& setting, Stopwatch& watch) {
  const LeafRule rule = leafRuleFor(options_, setting.counts());
  sortIntoTree(job, setting, rule, tree_);
  job.progress().advance(2);
  watch.lap(Phase::tree);

  hierarchy_ = std::make_unique<Hierarchy>(Hierarchy{
      Lists(job, tree_, rule.directLimit), AuditSites(tree_, points().targets(), auditProbes(options_.dim)), {}});
  nearField_.emplace(job, points(), tree_, hierarchy_->lists);
  hierarchy_->transfers.resize(tree_.levels.size());
  for (int level = FarField::firstLevel; level <= tree_.depth(); ++level) {
    hierarchy_->transfers[level] = countTransfers(job, tree_, hierarchy_->lists, level);
  }
  job.progress().advance(1);
  watch.lap(Phase::lists);

  const int order = effort(options_.tolerance, false).order;
  representation_ = representation(job, order);
  report_.method = Method::fmm;
  report_ = reportAt(order, *representation_);
  watch.lap(Phase::operators);
}

Effort HarmonicPlan::effort(double tolerance, bool dipoles) const {
  if (!hierarchy_) return {0, Precision::full};
  Effort effort = effortFor(options_, tolerance, dipoles);
  if (resolution_ < shortestCheapDistance) effort.precision = Precision::full;
  return effort;
}

std::shared_ptr<const Representation> HarmonicPlan::representation(Job& job, int order) const {
  if (representation_ && order == report_.order) return representation_;
  return std::make_shared<HarmonicRepresentation>(job, options_.dim, ordersByLevel(tree_, order), tree_.cubes[0].width,
                                                  lengthExponent());
}

Report HarmonicPlan::reportAt(int order, const Representation& representation) const {
  Report report = report_;
  if (order == report_.order) return report;
  report.order = order;
  report.translations = 0;
  report.translationFlops = 0;
  for (int level = FarField::firstLevel; level <= tree_.depth(); ++level) {
    for (Offset offset = -largestOffset; offset <= largestOffset; ++offset) {
      const uint64_t count = hierarchy_->transfers[level][offset];
      report.translations += count;
      if (count > 0) report.translationFlops += static_cast<double>(count) * representation.flops(level, offset);
    }
  }
  return report;
}

}  // namespace fmm
