// The adaptive 2^dim-tree over sources and targets. It holds only boxes with points in them, level by level and in
// Morton order within a level, so that a box's children, and its points, are each one range.
#pragma once

#include <cmath>
#include <optional>

#include "base/job.hpp"
#include "geometry/domain.hpp"
#include "geometry/point_set.hpp"

namespace fmm {

using BoxIndex = uint32_t;
inline constexpr BoxIndex noBox = ~BoxIndex{0};

struct Box {
  Range sources, targets;
  Range children;
  BoxIndex parent;
  uint16_t level;
  /// Its place in its parent: bit a is set in the upper half of axis a.
  uint8_t octant;

  bool isLeaf() const { return children.empty(); }
};

/// &Box::sources or &Box::targets.
using Side = Range Box::*;

struct Tree {
  /// The domain must outlive it.
  Tree(const Domain& domain, const std::shared_ptr<Budget>& budget)
      : domain(&domain), dim(domain.dim), boxes(budget), cubes(budget) {}

  int depth() const { return static_cast<int>(levels.size()) - 1; }

  /// The child that holds one of a box's slots.
  BoxIndex childWith(BoxIndex box, Side side, uint32_t slot) const {
    BoxIndex child = boxes[box].children.begin;
    while ((boxes[child].*side).end <= slot) ++child;
    return child;
  }

  /// Makes the boxes of that level leaves.
  void cutBelow(int level);

  const Domain* domain;
  int dim;
  Array<Box> boxes;
  /// Where each box lies. It stands apart because the lists, which read boxes by the million, do not need it.
  Array<Cube> cubes;
  std::vector<Range> levels;
};

/// The square of a point's distance from the centre of a cube, in the cube's widths.
inline double squareOfOffset(const Cube& cube, ReadPlanes points, size_t slot, int dim) {
  double square = 0;
  for (int axis = 0; axis < dim; ++axis)
    square += std::pow(cube.centre[axis].offsetOf(points[axis][slot]) / cube.width, 2);
  return square;
}

/// The sources and the targets of a plan.
struct Points {
  const PointSet& targets() const { return separateTargets ? *separateTargets : sources; }
  bool targetsAreSources() const { return !separateTargets; }

  PointSet sources;
  std::optional<PointSet> separateTargets;
};

/// A box is split when it has more distinct sources or targets than this.
struct LeafCapacity {
  uint32_t sources, targets;
  /// But never into boxes that are narrower than this.
  double leastWidth = 0;
};

/// Fills `tree`, and returns the points in its order. Null `targets` means the sources. No leaf lies above
/// `leastDepth`.
Points buildTree(Job& job, const Cube& root, LeafCapacity capacity, const Cloud& sources, const Cloud* targets,
                 Tree& tree, int leastDepth = 0);

/// In the order of their points.
Array<BoxIndex> leavesOf(Job& job, const Tree& tree);
Array<BoxIndex> leavesWithTargets(Job& job, const Tree& tree);

}  // namespace fmm
