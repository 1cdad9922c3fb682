// The k-d tree. A box is the bounds of its points, and is cut in two across the middle of its longest side. A cut at
// the median would balance the tree, but leave long thin boxes around a cluster, which no expansion can serve.
#pragma once

#include "geometry/tree.hpp"

namespace fmm {

/// Like buildTree(). A box's cube is the enclosingCube() of its points, and its `octant` is 1 above the cut.
Points buildKdTree(Job& job, LeafCapacity capacity, const Cloud& sources, const Cloud* targets, Tree& tree);

}  // namespace fmm
