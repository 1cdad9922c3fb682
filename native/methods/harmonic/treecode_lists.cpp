#include "methods/harmonic/treecode_lists.hpp"

namespace fmm {

TreecodeLists::TreecodeLists(Job& job, const Tree& tree, const Points& points, uint32_t directLimit)
    : tree_(tree), directLimit_(directLimit), hulls_(job, tree, points), cubes_(tree.boxes.size(), job.budget()) {
  for (BoxIndex b = 0; b < cubes_.size(); ++b)
    cubes_[b] = tree.boxes[b].sources.empty() ? Cube{} : enclosingCube(hulls_.ofSources(b), tree.dim);
}

bool TreecodeLists::isFar(BoxIndex box, const Bounds& targets) const {
  // As close as a W list of the fast multipole method comes, so that its orders hold.
  constexpr double closest = 1.5;
  const Cube& cube = cubes_[box];
  double square = 0;
  for (int axis = 0; axis < tree_.dim; ++axis) {
    const ExactCoordinate centre = cube.centre[axis];
    const double gap = std::max({centre.offsetOf(targets.low[axis]), -centre.offsetOf(targets.high[axis]), 0.0});
    square += gap * gap;
  }
  return square >= closest * closest * cube.width * cube.width;
}

void TreecodeLists::findUWX(BoxIndex leaf, UWXLists& lists) const {
  lists.u.clear();
  lists.w.clear();
  lists.x.clear();
  const uint32_t slot = tree_.boxes[leaf].targets.begin;
  for (std::vector<BoxIndex> open{0}; !open.empty();) {
    const Range children = tree_.boxes[open.back()].children;
    open.pop_back();
    for (BoxIndex b = children.begin; b < children.end; ++b) {
      const Box& box = tree_.boxes[b];
      if (b == leaf || box.sources.empty()) continue;
      // The leaf's own sources are always summed directly.
      const bool isAncestor = box.targets.begin <= slot && slot < box.targets.end;
      if (isAncestor) {
        open.push_back(b);
      } else if (!hasMultipole(b)) {
        lists.u.push_back(b);
      } else {
        (isFar(b, hulls_.ofTargets(leaf)) ? lists.w : box.isLeaf() ? lists.u : open).push_back(b);
      }
    }
  }
}

}  // namespace fmm
