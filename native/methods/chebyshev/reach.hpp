// Which pairs of boxes matter at all. A kernel that dies out has a reach, and it is shorter for a box whose charges
// are weak. So the work on a single charge or a bump grows with the points that carry it, and not with all.
#pragma once

#include "geometry/tree.hpp"
#include "pairs/p2p.hpp"

namespace fmm {

class Reach {
 public:
  /// For any strengths of at most 1. Entries below `negligible` can all be left out together.
  Reach(Job& job, const Kernel& kernel, double negligible, const Tree& tree)
      : ofBox_(tree.boxes.size(), reachOf(kernel, negligible), job.budget()) {}
  /// For the strengths in these planes.
  Reach(Job& job, const Kernel& kernel, double negligible, const Tree& tree, ReadPlanes strengths, size_t planes,
        bool mutual);

  bool spans(BoxIndex source, BoxIndex target, double distance) const {
    return distance <= ofBox_[source] || (mutual_ && distance <= ofBox_[target]);
  }

 private:
  Array<double> ofBox_;
  /// Whether the lists must be symmetric, so that a pair of points can serve both.
  bool mutual_ = false;
};

}  // namespace fmm
