#include "plan/plan.hpp"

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
    : options_(setting.options),
      counts_(setting.counts()),
      bounds_(boundsOf(setting)),
      normalise_(bounds_, options_.dim),
      lengthExponent_(normalise_.exponent),
      tree_(job.budget()) {
  const std::array both{&setting.sources, setting.targets};
  const auto clouds = std::span(both).first(setting.targets ? 2 : 1);
  requireResolvable(job, normalise_, clouds);
  resolution_ = resolutionOf(normalise_, clouds);
}

void Plan::keepCallerOrder(Job& job, const Setting& setting) {
  points_ = Points{PointSet(job, setting.sources, normalise_), std::nullopt};
  if (setting.targets) points_->separateTargets.emplace(job, *setting.targets, normalise_);
  tree_ = Tree(job.budget());
  tree_.dim = options_.dim;
  tree_.boxes.push_back({points_->sources.all(), points_->targets().all(), {}, noBox, 0, 0});
  tree_.levels.push_back({0, 1});
  report_ = {};
  // These only measure rounding, and the pair loop takes four rows at a time.
  const size_t probes = std::clamp<size_t>(points_->targets().slots() / 512 * 4, 4, 16);
  auditSites_.emplace(typicalSlots(points_->targets(), probes, 0), points_->targets().slots());
}

Cube Plan::rootFor(const Setting& setting, const LeafRule& rule) const {
  const Counts counts = setting.counts();
  const Cloud& larger = counts.targets > counts.sources ? *setting.targets : setting.sources;
  return chooseRoot(bounds_, larger, normalise_, rule.ideal, rule.root);
}

void Plan::sortIntoTree(Job& job, const Setting& setting, const LeafRule& rule) {
  sortIntoTree(job, setting, rootFor(setting, rule), rule.capacity);
}

void Plan::sortIntoTree(Job& job, const Setting& setting, const Cube& root, LeafCapacity capacity) {
  sortBy(job, capacity, [&](Tree& tree) {
    return buildTree(job, root, capacity, setting.sources, setting.targets, normalise_, tree);
  });
}

void Plan::sortBy(Job& job, LeafCapacity capacity, const std::function<Points(Tree&)>& build) {
  tree_ = Tree(job.budget());
  points_.reset();
  points_ = build(tree_);
  report_.boxes = tree_.boxes.size();
  report_.leaves = std::ranges::count_if(tree_.boxes, &Box::isLeaf);
  report_.depth = tree_.depth();
  report_.leafSize = std::max(capacity.sources, capacity.targets);
}

}  // namespace fmm
