#include "methods/skeleton/operators/pair_tree.hpp"

#include <cmath>

#include "base/error.hpp"

namespace fmm {
namespace {

Range childrenOrSelf(const Tree& tree, BoxIndex box) {
  return tree.boxes[box].isLeaf() ? Range{box, box + 1} : tree.boxes[box].children;
}

bool holds(Range points, uint32_t slot) { return points.begin <= slot && slot < points.end; }

BoxIndex stepTowards(const Tree& tree, BoxIndex box, Side side, uint32_t slot) {
  BoxIndex child = childrenOrSelf(tree, box).begin;
  while (!holds(tree.boxes[child].*side, slot)) ++child;
  return child;
}

PairOfBoxes stepTowards(const Tree& tree, PairOfBoxes pair, Entry entry) {
  return {stepTowards(tree, pair.target, &Box::targets, entry.target),
          stepTowards(tree, pair.source, &Box::sources, entry.source)};
}

}  // namespace

double gapBetween(const Tree& tree, PairOfBoxes pair) {
  const Cube &a = tree.cubes[pair.target], &b = tree.cubes[pair.source];
  double apart = 0;
  for (int axis = 0; axis < tree.dim; ++axis)
    apart = std::max(apart, std::abs(b.centre[axis].offsetOf(a.centre[axis].high) + a.centre[axis].low));
  return apart - (a.width + b.width) / 2;
}

bool touch(const Tree& tree, PairOfBoxes pair) {
  // A gap is a whole number of the finer widths.
  return gapBetween(tree, pair) <= std::min(tree.cubes[pair.target].width, tree.cubes[pair.source].width) / 2;
}

PairOfBoxes leavesAround(const Tree& tree, Entry entry) {
  PairOfBoxes pair{0, 0};
  while (!tree.boxes[pair.target].isLeaf() || !tree.boxes[pair.source].isLeaf()) pair = stepTowards(tree, pair, entry);
  return pair;
}

PairTree::PairTree(Job& job, const Tree& tree, bool symmetric)
    : tree_(tree),
      symmetric_(symmetric),
      nodes_(1, Pair{}, job.budget()),
      neighbours_(1, 0, job.budget()),
      neighbourStarts_({0, 1}, job.budget()) {
  for (BoxIndex b = 1; b < tree.boxes.size(); ++b) {
    if (b % 256 == 0) job.checkpoint();
    const BoxIndex parent = tree.boxes[b].parent;
    for (size_t i = neighbourStarts_[parent]; i < neighbourStarts_[parent + 1]; ++i) {
      const Range cousins = childrenOrSelf(tree, neighbours_[i]);
      for (BoxIndex c = cousins.begin; c < cousins.end; ++c) {
        if (touch(tree, {b, c})) neighbours_.push_back(c);
      }
    }
    neighbourStarts_.push_back(neighbours_.size());
  }
}

PairOfBoxes PairTree::ordered(PairOfBoxes pair) const {
  return symmetric_ && pair.target < pair.source ? PairOfBoxes{pair.source, pair.target} : pair;
}

void PairTree::split(Node node) {
  const PairOfBoxes pair = nodes_[node].pair;
  if (isSplit(node) || joinsLeaves(pair)) return;
  if (nodes_.size() > UINT32_MAX - 64) throw Error(Failure::outOfRange, "The kernel needs over 2^32 blocks.");
  const auto first = static_cast<Node>(nodes_.size());
  const Range targets = childrenOrSelf(tree_, pair.target), sources = childrenOrSelf(tree_, pair.source);
  for (BoxIndex t = targets.begin; t < targets.end; ++t) {
    for (BoxIndex s = sources.begin; s < sources.end; ++s) {
      const bool repeats = symmetric_ && pair.target == pair.source && t < s;
      if (!repeats && !tree_.boxes[t].targets.empty() && !tree_.boxes[s].sources.empty())
        nodes_.push_back({ordered({t, s}), {}, false});
    }
  }
  nodes_[node].children = {first, static_cast<Node>(nodes_.size())};
}

PairTree::Node PairTree::reach(PairOfBoxes pair) {
  std::vector<PairOfBoxes> path;
  for (int level = levelOf(pair); level > 0; --level) {
    path.push_back(ordered(pair));
    for (BoxIndex* box : {&pair.target, &pair.source}) {
      if (tree_.boxes[*box].level == level) *box = tree_.boxes[*box].parent;
    }
  }
  Node node = 0;
  for (; !path.empty(); path.pop_back()) {
    split(node);
    node = nodes_[node].children.begin;
    while (nodes_[node].pair != path.back()) ++node;
  }
  return node;
}

std::span<const BoxIndex> PairTree::around(const BoxIndex& box, int level) const {
  // A coarser leaf had its buffer on its own level.
  if (tree_.boxes[box].level < level) return {&box, 1};
  return {neighbours_.data() + neighbourStarts_[box], neighbours_.data() + neighbourStarts_[box + 1]};
}

void PairTree::splitWithBuffer(Node node) {
  if (std::exchange(nodes_[node].buffered, true)) return;
  const PairOfBoxes pair = nodes_[node].pair;
  for (const BoxIndex t : around(pair.target, levelOf(pair))) {
    for (const BoxIndex s : around(pair.source, levelOf(pair))) {
      // A curve can leave a block through a corner. A surface always crosses its sides too, so that one box may stay.
      if (tree_.dim > 1 && t != pair.target && s != pair.source) continue;
      if (!tree_.boxes[t].targets.empty() && !tree_.boxes[s].sources.empty()) split(reach({t, s}));
    }
  }
}

void PairTree::isolate(Node node, Entry entry) {
  for (PairOfBoxes pair = nodes_[node].pair;; pair = stepTowards(tree_, pair, entry)) {
    if (!touch(tree_, pair)) splitWithBuffer(reach(pair));
    if (joinsLeaves(pair)) return;
  }
}

}  // namespace fmm
