// A sample that goes by number overlooks the few points that lie far from a dense cluster, and a cut-off can change
// every entry among those.
#pragma once

#include "geometry/tree.hpp"

namespace fmm {

/// Even points have leaves on two or three levels.
inline bool isUneven(const Tree& tree) {
  return std::ranges::find_if(tree.boxes, &Box::isLeaf)->level + 2 < tree.depth();
}

/// About `count` slots, by priority sampling: a point's chance goes with the square of its distance from those beside
/// it on the Morton curve.
Array<uint32_t> pickBySpacing(Job& job, const PointSet& set, size_t count);

}  // namespace fmm
