// The tightest bounds around the points of each box. A cut-off drops far more by these than by the boxes' cubes.
#pragma once

#include "geometry/tree.hpp"

namespace fmm {

/// Axes beyond the dimension hold 0. Without points, a hull is infinitely far from all others.
Bounds hullOf(const PointSet& points, Range slots);

/// The squares of the least and the greatest distance between two hulls.
inline double squareOfGap(const Bounds& a, const Bounds& b) {
  double square = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double gap = std::max(std::max(a.low[axis] - b.high[axis], b.low[axis] - a.high[axis]), 0.0);
    square += gap * gap;
  }
  return square;
}
inline double squareOfSpan(const Bounds& a, const Bounds& b) { return squareOfGap({a.high, a.low}, {b.high, b.low}); }

/// The smallest cube around `bounds`, with the same centre.
Cube enclosingCube(const Bounds& bounds, int dim);

class Hulls {
 public:
  Hulls(Job& job, const Tree& tree, const Points& points);

  const Bounds& ofSources(BoxIndex box) const { return sources_[box]; }
  const Bounds& ofTargets(BoxIndex box) const { return (targets_.empty() ? sources_ : targets_)[box]; }

 private:
  Array<Bounds> sources_, targets_;
};

}  // namespace fmm
