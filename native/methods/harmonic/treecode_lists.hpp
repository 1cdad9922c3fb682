#pragma once

#include "geometry/hulls.hpp"
#include "passes/interactions.hpp"

namespace fmm {

/// The rule of Barnes and Hut, on any tree. The targets of a leaf walk down from the root together, and open each box
/// that is too close to one of them. So there are only U and W lists, and they are found again when they are needed.
class TreecodeLists final : public Interactions {
 public:
  /// A box of at most `directLimit` sources is cheaper to sum directly.
  TreecodeLists(Job& job, const Tree& tree, const Points& points, uint32_t directLimit);

  bool isSymmetric() const override { return false; }
  /// For a leaf with targets.
  void findUWX(BoxIndex leaf, UWXLists& lists) const override;

  /// The centre and the unit of a box's multipole. It fits the sources, and not the box.
  const Cube& cubeOf(BoxIndex box) const { return cubes_[box]; }
  /// Whether the box can be in a W list.
  bool hasMultipole(BoxIndex box) const {
    return box > 0 && tree_.boxes[box].sources.size() > directLimit_ && cubes_[box].width > 0;
  }

 private:
  bool isFar(BoxIndex box, const Bounds& targets) const;

  const Tree& tree_;
  uint32_t directLimit_;
  Hulls hulls_;
  Array<Cube> cubes_;
};

}  // namespace fmm
