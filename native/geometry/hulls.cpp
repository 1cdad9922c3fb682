#include "geometry/hulls.hpp"

#include "geometry/walk.hpp"

namespace fmm {
namespace {

Array<Bounds> hullsOf(Job& job, const Tree& tree, const PointSet& points, Side side) {
  return foldTree<Bounds>(
      job, tree, [&](BoxIndex leaf) { return hullOf(points, tree.boxes[leaf].*side); },
      [](Bounds& hull, const Bounds& child) { hull.include(child); });
}

}  // namespace

Bounds hullOf(const PointSet& points, Range slots) {
  if (slots.empty()) return Bounds::none();
  Bounds hull{};
  for (size_t axis = 0; axis < points.coordinates.planes(); ++axis) {
    const double* x = points.coordinates[axis];
    double low = x[slots.begin], high = low;
    for (uint32_t slot = slots.begin + 1; slot < slots.end; ++slot) {
      low = std::min(low, x[slot]);
      high = std::max(high, x[slot]);
    }
    hull.low[axis] = low;
    hull.high[axis] = high;
  }
  return hull;
}

Hulls::Hulls(Job& job, const Tree& tree, const Points& points)
    : sources_(hullsOf(job, tree, points.sources, &Box::sources)), targets_(job.budget()) {
  if (!points.targetsAreSources()) targets_ = hullsOf(job, tree, points.targets(), &Box::targets);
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
