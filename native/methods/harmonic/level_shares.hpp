// How much of a field in 3-D comes from each level of the tree, where the targets are the sources. A potential owes
// most to the few large boxes, and a gradient to the nearest neighbours, so the leaves can do with a lower order for
// both.
#pragma once

#include "geometry/lists.hpp"

namespace fmm {

class LevelShares {
 public:
  /// Terms go as 1/r to at most this power.
  static constexpr int steepest = 4;

  /// From a sample of the points, for charges of one size and random signs.
  LevelShares(const Tree& tree, const Lists& lists, const PointSet& points);

  /// The mean square of what the V lists of that level add, over that of the whole field.
  double of(int level, int power) const { return shares_[level][power - 1]; }

 private:
  std::vector<std::array<double, steepest>> shares_;
};

}  // namespace fmm
