#include "tree/box_bounds.hpp"

namespace fmm {

Array<Bounds> boundsOfBoxes(Job& job, const Tree& tree, const Points& points, Side side) {
  const Planes& coordinates = (side == &Box::sources ? points.sources : points.targets()).coordinates;
  Array<Bounds> bounds(tree.boxes.size(), Bounds::none(), job.budget());
  job.forEachBlock(bounds.size(), 64, [&](Range block) {
    for (BoxIndex b = block.begin; b < block.end; ++b) {
      const Range slots = tree.boxes[b].*side;
      for (int axis = 0; tree.boxes[b].isLeaf() && !slots.empty() && axis < tree.dim; ++axis) {
        const auto [low, high] = std::ranges::minmax(std::span(coordinates[axis] + slots.begin, slots.size()));
        bounds[b].low[axis] = low;
        bounds[b].high[axis] = high;
      }
    }
  });
  for (size_t b = bounds.size() - 1; b > 0; --b) bounds[tree.boxes[b].parent].include(bounds[b]);
  return bounds;
}

Cube enclosingCube(const Bounds& bounds, int dim) {
  Cube cube{};
  for (int axis = 0; axis < dim; ++axis) {
    const double extent = bounds.high[axis] - bounds.low[axis];
    cube.centre[axis] = ExactCoordinate::sum(bounds.low[axis], extent / 2);
    cube.width = std::max(cube.width, extent);
  }
  return cube;
}

}  // namespace fmm
