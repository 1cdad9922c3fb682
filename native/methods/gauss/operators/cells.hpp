// The cells of a Gauss transform: cubes of one width, each with a run of sources and a run of targets.
#pragma once

#include "geometry/tree.hpp"

namespace fmm {

struct Cell {
  Cube cube;
  Range sources, targets;
};

/// Appends the cells on `level` that hold the box's points. A leaf above that level is cut up, and a cube may then
/// come more than once.
void appendCells(const Tree& tree, const Points& points, BoxIndex box, int level, Array<Cell>& cells);

}  // namespace fmm
