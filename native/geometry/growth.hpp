// The steps that every kind of tree takes as it is built. Until its points are settled, a box's ranges index them in
// their new order, with each copy of a point counted.
#pragma once

#include "geometry/tree.hpp"

namespace fmm {

/// Adds the box that holds all points. Null `targets` means the sources.
void plantRoot(const Cloud& sources, const Cloud* targets, Tree& tree);

/// The index that the next box will have. Throws Failure::outOfRange if there are too many.
BoxIndex nextBox(const Tree& tree);

/// Gives each of `piles` one slot and every other point its own, and turns the boxes' ranges on that side into slots.
PointSet settlePoints(Job& job, const Cloud& cloud, const Normalisation& normalise, std::span<const KeyedPoint> sorted,
                      std::span<Range> piles, Side side, Tree& tree);

/// Without targets, each box's sources become its targets too.
Points pairUp(PointSet sources, std::optional<PointSet> targets, Tree& tree);

}  // namespace fmm
