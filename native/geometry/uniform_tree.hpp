// The uniform tree: all leaves on one level. Like the adaptive tree, it holds only boxes with points in them.
#pragma once

#include "geometry/tree.hpp"

namespace fmm {

/// What the leaves would be if they were all on one level.
struct GridCensus {
  double cells = 0, sourceCells = 0, targetCells = 0;
  /// Of a source and a target in the same cell.
  double pairs = 0;
};

/// Picks a level from the census of each. The last is the first on which no cell is over the capacity.
using DepthChoice = std::function<int(std::span<const GridCensus>)>;

/// Like buildTree(). Copies of one point still share a slot, even in a cell with other points.
Points buildUniformTree(Job& job, const Cube& root, LeafCapacity capacity, const Cloud& sources, const Cloud* targets,
                        Tree& tree, const DepthChoice& chooseDepth);

}  // namespace fmm
