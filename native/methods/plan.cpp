#include "methods/plan.hpp"

#include "expansions/harmonic.hpp"
#include "methods/far_field.hpp"
#include "tree/root.hpp"

namespace fmm {
namespace {

Bounds boundsOf(const Cloud& sources, const Cloud* targets) {
  Bounds bounds = sources.bounds;
  if (targets) bounds.include(targets->bounds);
  return bounds;
}

Counts countsOf(const Cloud& sources, const Cloud* targets) {
  return {static_cast<double>(sources.size()), static_cast<double>((targets ? targets : &sources)->size()), !targets};
}

}  // namespace

Plan::Plan(Job& job, const Options& options, const Cloud& sources, const Cloud* targets, Stopwatch& watch)
    : options_(options), bounds_(boundsOf(sources, targets)), normalise_(bounds_, options.dim), tree_(job.budget()) {
  job.progress().beginStage(3);
  const std::array both{&sources, targets};
  const auto clouds = std::span(both).first(targets ? 2 : 1);
  requireResolvable(job, normalise_, clouds);
  resolution_ = resolutionOf(normalise_, clouds);

  const Counts counts = countsOf(sources, targets);
  const bool automaticDirect = options.method == Method::automatic && directIsCheaper(options, counts);
  if (options.method == Method::direct || automaticDirect || counts.sources == 0 || counts.targets == 0) {
    points_ = Points{PointSet(job, sources, normalise_), std::nullopt};
    if (targets) points_->separateTargets.emplace(job, *targets, normalise_);
    nearField_.emplace(job, *points_);
    watch.lap(Phase::permute);
  } else {
    buildHierarchy(job, sources, targets, watch);
  }
  report_.pairs = nearField_->pairs();
}

void Plan::buildHierarchy(Job& job, const Cloud& sources, const Cloud* targets, Stopwatch& watch) {
  const Cloud& larger = targets && targets->size() > sources.size() ? *targets : sources;
  const LeafRule rule = leafRuleFor(options_, countsOf(sources, targets));
  const Cube root = chooseRoot(bounds_, larger, normalise_, rule.ideal);
  points_ = buildTree(job, root, rule.capacity, sources, targets, normalise_, tree_);
  job.progress().advance(2);
  watch.lap(Phase::tree);

  hierarchy_ = std::make_unique<Hierarchy>(Hierarchy{
      Lists(job, tree_, rule.directLimit), AuditSites(tree_, points_->targets(), auditProbes(options_.dim)), {}});
  nearField_.emplace(job, *points_, tree_, hierarchy_->lists);
  hierarchy_->transfers.resize(tree_.levels.size());
  for (int level = FarField::firstLevel; level <= tree_.depth(); ++level) {
    hierarchy_->transfers[level] = countTransfers(job, tree_, hierarchy_->lists, level);
  }
  job.progress().advance(1);
  watch.lap(Phase::lists);

  const int order = effort(options_.tolerance, false).order;
  representation_ = representation(job, order);
  report_.method = Method::fmm;
  report_.boxes = tree_.boxes.size();
  report_.leaves = std::ranges::count_if(tree_.boxes, &Box::isLeaf);
  report_.depth = tree_.depth();
  report_.leafSize = std::max(rule.capacity.sources, rule.capacity.targets);
  report_ = report(order, *representation_);
  watch.lap(Phase::operators);
}

Effort Plan::effort(double tolerance, bool dipoles) const {
  if (!hierarchy_) return {0, Precision::full};
  Effort effort = effortFor(options_, tolerance, dipoles);
  if (resolution_ < shortestCheapDistance) effort.precision = Precision::full;
  return effort;
}

std::shared_ptr<const Representation> Plan::representation(Job& job, int order) const {
  if (representation_ && order == report_.order) return representation_;
  return std::make_shared<HarmonicRepresentation>(job, options_.dim, ordersByLevel(tree_, order), tree_.cubes[0].width,
                                                  lengthExponent());
}

Report Plan::report(int order, const Representation& representation) const {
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
