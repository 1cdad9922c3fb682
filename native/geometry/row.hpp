// On a line, a row of cells in place of a tree.
#pragma once

#include "geometry/tree.hpp"

namespace fmm {

/// Forgets a 1-D tree that has sorted its points. What remains is the root, and as its children any number of cells
/// from left to right, each a run of leaves within the capacity.
void flattenIntoRow(Job& job, const Points& points, LeafCapacity capacity, Tree& tree);

}  // namespace fmm
