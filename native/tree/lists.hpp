// The four interaction lists of Carrier, Greengard and Rokhlin's adaptive method. For a box b:
//
//   U (list 1)  b is a leaf: the leaves that touch it                       summed directly
//   V (list 2)  children of its parent's neighbours that do not touch it    multipole to local
//   W (list 3)  b is a leaf: finer boxes that do not touch it, but whose    multipole to points
//               parents do
//   X (list 4)  the leaves that have b in their W list                      points to local
//
// Together with the V and X lists of its ancestors, they give a leaf every source exactly once.
// Only each box's neighbours are stored. The lists follow from them by integer arithmetic.
#pragma once

#include <span>
#include <vector>

#include "tree/offsets.hpp"
#include "tree/tree.hpp"

namespace fmm {

/// A list leaves out the boxes that have no points on the given `side`.
class Lists {
 public:
  /// On the levels above this one, all boxes touch.
  static constexpr int firstSeparatedLevel = 2;

  struct Cousin {
    BoxIndex box;
    /// From the parent's first octant to this box.
    Offset place;
  };

  struct Uneven {
    std::vector<BoxIndex> u, w, x;
  };

  /// A leaf of at most `directLimit` points is cheaper to sum directly than through an expansion, so the W and X
  /// interactions that it would have are moved to U.
  Lists(Job& job, const Tree& tree, uint32_t directLimit);

  /// The children of `parent` and its neighbours. Those that are well separated from a child of
  /// `parent` are that child's V list.
  void findCousins(BoxIndex parent, std::vector<Cousin>& cousins, Side side = &Box::sources) const;

  /// U, without the box itself, and W and X.
  void findUneven(BoxIndex box, Uneven& lists, Side side = &Box::sources) const;

 private:
  /// For each of the 3^dim places around a box: the box of its level there, the coarser leaf that covers it, or none.
  std::span<const BoxIndex> around(BoxIndex box) const { return {&neighbours_[size_t{box} * places_], places_}; }
  void findNeighbours(BoxIndex parent);
  void descend(BoxIndex box, unsigned place, Uneven& lists, Side side) const;

  const Tree& tree_;
  uint32_t directLimit_;
  size_t places_;
  Array<BoxIndex> neighbours_;
};

}  // namespace fmm
