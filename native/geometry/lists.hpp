// The four interaction lists of the adaptive method (Carrier, Greengard and Rokhlin, SIAM J. Sci. Stat. Comput. 9,
// 1988). For a box b:
//
//   U (list 1)  b is a leaf: the leaves that touch it                                P2P
//   V (list 2)  children of its parent's neighbours that do not touch it             M2L
//   W (list 3)  b is a leaf: finer boxes that do not touch it, but whose parents do  M2P
//   X (list 4)  the leaves that have b in their W list                               P2L
//
// Together with the V and X lists of its ancestors, they give a leaf every source exactly once.
// Only each box's neighbours are stored. The lists follow from them by integer arithmetic.
#pragma once

#include <span>
#include <vector>

#include "geometry/step.hpp"
#include "geometry/tree.hpp"

namespace fmm {

/// The lists of one box whose entries can lie on other levels. U is without the box itself.
struct UWXLists {
  std::vector<BoxIndex> u, w, x;
};

/// A list leaves out the boxes that have no points on the given `side`.
class Lists {
 public:
  /// On the levels above this one, all boxes touch.
  static constexpr int firstSeparatedLevel = 2;

  struct Cousin {
    BoxIndex box;
    /// From the parent's first octant to this box.
    Step place;
  };

  /// A leaf of at most `directLimit` points is cheaper to sum directly than through an expansion, so the W and X
  /// interactions that it would have are moved to U.
  Lists(Job& job, const Tree& tree, uint32_t directLimit);

  /// The children of `parent` and its neighbours. Those that are well separated from a child of
  /// `parent` are that child's V list.
  void findCousins(BoxIndex parent, std::vector<Cousin>& cousins, Side side = &Box::sources) const;

  void findUWX(BoxIndex box, UWXLists& lists, Side side = &Box::sources) const;

 private:
  /// For each of the 3^dim places around a box: the box of its level there, the coarser leaf that covers it, or none.
  std::span<const BoxIndex> around(BoxIndex box) const { return {&neighbours_[size_t{box} * places_], places_}; }
  void findNeighbours(BoxIndex parent);
  void descend(BoxIndex box, unsigned place, UWXLists& lists, Side side) const;

  const Tree& tree_;
  uint32_t directLimit_;
  size_t places_;
  Array<BoxIndex> neighbours_;
};

}  // namespace fmm
