#include "methods/plan.hpp"

#include "methods/harmonic_plan.hpp"
#include "methods/skeleton_plan.hpp"
#include "tree/root.hpp"

namespace fmm {
namespace {

Bounds boundsOf(const Setting& setting) {
  Bounds bounds = setting.sources.bounds;
  if (setting.targets) bounds.include(setting.targets->bounds);
  return bounds;
}

}  // namespace

Plan::Plan(Job& job, const Setting& setting)
    : options_(setting.options), bounds_(boundsOf(setting)), normalise_(bounds_, options_.dim) {
  const std::array both{&setting.sources, setting.targets};
  const auto clouds = std::span(both).first(setting.targets ? 2 : 1);
  requireResolvable(job, normalise_, clouds);
  resolution_ = resolutionOf(normalise_, clouds);
}

void Plan::keepCallerOrder(Job& job, const Setting& setting, Tree& tree) {
  points_ = Points{PointSet(job, setting.sources, normalise_), std::nullopt};
  if (setting.targets) points_->separateTargets.emplace(job, *setting.targets, normalise_);
  tree.dim = options_.dim;
  tree.boxes.push_back({points_->sources.all(), points_->targets().all(), {}, noBox, 0, 0});
  tree.levels.push_back({0, 1});
  report_ = {};
}

void Plan::sortIntoTree(Job& job, const Setting& setting, const LeafRule& rule, Tree& tree) {
  const Counts counts = setting.counts();
  const Cube root =
      chooseRoot(bounds_, counts.targets > counts.sources ? *setting.targets : setting.sources, normalise_, rule.ideal);
  points_ = buildTree(job, root, rule.capacity, setting.sources, setting.targets, normalise_, tree);
  report_.boxes = tree.boxes.size();
  report_.leaves = std::ranges::count_if(tree.boxes, &Box::isLeaf);
  report_.depth = tree.depth();
  report_.leafSize = std::max(rule.capacity.sources, rule.capacity.targets);
}

std::shared_ptr<const Plan> makePlan(Job& job, const Setting& setting, Stopwatch& watch) {
  if (setting.options.kernel.isHarmonic() && setting.options.method != Method::skeleton) {
    return std::make_shared<HarmonicPlan>(job, setting, watch);
  }
  return std::make_shared<SkeletonPlan>(job, setting, watch);
}

}  // namespace fmm
