// The tightest bounds around the points of each box. A cut-off drops far more by these than by the boxes' cubes.
#pragma once

#include "tree/tree.hpp"

namespace fmm {

/// The squares of the least and the greatest distance between two hulls. Unused axes are 0.
inline double squareOfGap(const Bounds& a, const Bounds& b) {
  double square = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double gap = std::max(std::max(a.low[axis] - b.high[axis], b.low[axis] - a.high[axis]), 0.0);
    square += gap * gap;
  }
  return square;
}
inline double squareOfSpan(const Bounds& a, const Bounds& b) { return squareOfGap({a.high, a.low}, {b.high, b.low}); }

/// A value for each box: `ofLeaf(box)` for a leaf, and its children's folded by `merge(value, child)` for the others.
template <class Value, class OfLeaf, class Merge>
Array<Value> foldTree(Job& job, const Tree& tree, OfLeaf ofLeaf, Merge merge) {
  Array<Value> values(tree.boxes.size(), job.budget());
  for (int level = tree.depth(); level >= 0; --level) {
    const Range boxes = tree.levels[level];
    job.forEachBlock(boxes.size(), 256, [&](Range block) {
      for (BoxIndex index = boxes.begin + block.begin; index < boxes.begin + block.end; ++index) {
        const Box& box = tree.boxes[index];
        Value value = box.isLeaf() ? ofLeaf(index) : values[box.children.begin];
        for (BoxIndex child = box.children.begin + 1; child < box.children.end; ++child) merge(value, values[child]);
        values[index] = value;
      }
    });
  }
  return values;
}

/// Visits boxes in the order of their points, and enters those for which `enter(box)` holds.
template <class Enter>
void walkTree(const Tree& tree, Enter&& enter, BoxIndex box = 0) {
  if (!enter(box)) return;
  const Range children = tree.boxes[box].children;
  for (BoxIndex child = children.begin; child < children.end; ++child) walkTree(tree, enter, child);
}

class Hulls {
 public:
  Hulls(Job& job, const Tree& tree, const Points& points);

  /// Without points, a hull is infinitely far from all others.
  const Bounds& ofSources(BoxIndex box) const { return sources_[box]; }
  const Bounds& ofTargets(BoxIndex box) const { return (targets_.empty() ? sources_ : targets_)[box]; }

 private:
  Array<Bounds> sources_, targets_;
};

Bounds hullOf(const PointSet& points, Range slots);

}  // namespace fmm
