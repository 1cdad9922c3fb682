#include "methods/gauss/logarithm/source_tree.hpp"

#include <cmath>

namespace fmm::log_gauss {
namespace {

struct Source {
  Point position;
  double weight;
};

SourceTree::Box fill(Leaf& leaf, std::span<const Source> sources) {
  const double heaviest = std::ranges::max(sources, {}, &Source::weight).weight;
  double total = 0;
  leaf.logWeight.fill(-infinity);
  for (size_t i = 0; i < leafSize; ++i) {
    const Source& source = sources[std::min(i, sources.size() - 1)];
    for (size_t axis = 0; axis < 3; ++axis) leaf.position[axis][i] = source.position[axis];
    if (i >= sources.size()) continue;
    leaf.logWeight[i] = std::log(source.weight);
    total += source.weight / heaviest;
  }
  return {boundsOf(sources), std::log(heaviest) + std::log(total)};
}

}  // namespace

SourceTree::SourceTree(Job& job, const Metric& metric, const Cloud& sources, std::span<const double> weights)
    : leaves_(Job::blocksIn(sources.size(), leafSize), job.budget()) {
  Array<Source> sorted(sources.size(), job.budget());
  job.forEachBlock(sorted.size(), pointsPerTask, [&](Range range) {
    for (size_t i = range.begin; i < range.end; ++i) sorted[i] = {positionIn(sources, i), weights[i]};
  });
  sortIntoRuns(job, metric, std::span(sorted), leafSize);
  Array<Box>& boxes = levels_.emplace_back(leaves_.size(), job.budget());
  job.forEach(leaves_.size(), [&](size_t leaf) {
    const Range range = Job::blockOf(sorted.size(), leafSize, leaf);
    boxes[leaf] = fill(leaves_[leaf], {sorted.data() + range.begin, range.size()});
  });
  while (levels_.back().size() > 1) addLevel(job);
}

void SourceTree::addLevel(Job& job) {
  const Array<Box>& children = levels_.back();
  Array<Box> parents(Job::blocksIn(children.size(), 2), job.budget());
  for (size_t i = 0; i < parents.size(); ++i) {
    Box& parent = parents[i] = children[2 * i];
    if (2 * i + 1 == children.size()) break;
    const Box& other = children[2 * i + 1];
    parent.bounds.include(other.bounds);
    parent.logWeight = std::max(parent.logWeight, other.logWeight) +
                       std::log1p(std::exp(-std::abs(parent.logWeight - other.logWeight)));
  }
  levels_.push_back(std::move(parents));
}

}  // namespace fmm::log_gauss
