#include "methods/gauss/operators/cells.hpp"

namespace fmm {
namespace {

/// Follows the first point down by `levels`. The points after it go along for as long as they take the same way.
std::pair<Cube, Range> leadingRun(Cube cube, int levels, const PointSet& points, Range run) {
  const auto dim = static_cast<int>(points.coordinates.planes());
  const auto octantAt = [&](uint32_t slot) {
    unsigned octant = 0;
    for (int axis = 0; axis < dim; ++axis) octant |= cube.centre[axis].isAtMost(points.coordinates[axis][slot]) << axis;
    return octant;
  };
  for (; levels > 0; --levels) {
    const unsigned octant = octantAt(run.begin);
    uint32_t end = run.begin + 1;
    while (end < run.end && octantAt(end) == octant) ++end;
    run.end = end;
    cube = octantOf(cube, octant, dim);
  }
  return {cube, run};
}

}  // namespace

void appendCells(const Tree& tree, const Points& points, BoxIndex index, int level, Array<Cell>& cells) {
  const Box& box = tree.boxes[index];
  if (box.level == level) return cells.push_back({tree.cubes[index], box.sources, box.targets});
  for (Range rest = box.sources; !rest.empty(); rest.begin = cells.back().sources.end) {
    const auto [cube, run] = leadingRun(tree.cubes[index], level - box.level, points.sources, rest);
    cells.push_back({cube, run, {}});
  }
  for (Range rest = box.targets; !rest.empty(); rest.begin = cells.back().targets.end) {
    const auto [cube, run] = leadingRun(tree.cubes[index], level - box.level, points.targets(), rest);
    cells.push_back({cube, {}, run});
  }
}

}  // namespace fmm
