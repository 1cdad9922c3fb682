#pragma once

#include "tree/tree.hpp"

namespace fmm {

/// For each box, the tightest bounds of its points on that side.
Array<Bounds> boundsOfBoxes(Job& job, const Tree& tree, const Points& points, Side side);

/// The smallest cube around `bounds`, with the same centre.
Cube enclosingCube(const Bounds& bounds, int dim);

}  // namespace fmm
