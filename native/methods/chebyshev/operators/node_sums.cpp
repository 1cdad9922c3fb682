#include "methods/chebyshev/operators/node_sums.hpp"

namespace fmm {

void NodeSums::p2l(const Cube& cube, int level, const Sources& sources, double* local) {
  const int degree = representation_.levels[level].degree;
  Quantities quantities = quantities_;
  quantities.highest = 0;
  const Planes& nodes = nodesOf(cube, level);
  Planes fields(budget_, quantities.fields(), nodes.points());
  fields.fillWithZeros();
  addAllPairs(specFor(quantities),
              {offsetsOf(cube, sources.positions, sources.count).view(), sources.strengths, sources.count},
              {nodes.view(), fields.view(), static_cast<uint32_t>(nodes.points())}, budget_);
  for (int c = 0; c < quantities.components(); ++c) {
    tensor_.reset(degree + 1);
    std::copy_n(fields[c], fields.points(), tensor_.cells().begin());
    tensor_.transform(AxisMap::interpolation(degree + 1), false);
    tensor_.addTo(local + c * representation_.size(level), degree);
  }
}

void NodeSums::m2p(const Cube& cube, int level, const double* multipole, const Targets& targets) {
  const int degree = representation_.levels[level].degree;
  tensor_.load(degree + 1, multipole, degree);
  tensor_.transform(AxisMap::interpolation(degree + 1), true);
  Planes charges(budget_, 1, tensor_.cells().size());
  std::ranges::copy(tensor_.cells(), charges[0]);
  Quantities quantities = quantities_;
  quantities.dipoles = false;
  addAllPairs(specFor(quantities),
              {nodesOf(cube, level).view(), charges.view(), static_cast<uint32_t>(charges.points())},
              {offsetsOf(cube, targets.positions, targets.count).view(), targets.fields, targets.count}, budget_);
}

const Planes& NodeSums::nodesOf(const Cube& cube, int level) {
  if (const auto known = nodesByLevel_.find(level); known != nodesByLevel_.end()) return known->second;
  const std::vector<BoxPoint> nodes = BoxPair::nodes(quantities_.dim, representation_.levels[level].degree + 1);
  Planes planes(budget_, quantities_.dim, nodes.size());
  for (size_t axis = 0; axis < planes.planes(); ++axis) {
    for (size_t i = 0; i < nodes.size(); ++i) planes[axis][i] = nodes[i][axis] * cube.width / 2;
  }
  return nodesByLevel_.emplace(level, std::move(planes)).first->second;
}

Planes NodeSums::offsetsOf(const Cube& cube, ReadPlanes points, size_t count) const {
  Planes offsets(budget_, quantities_.dim, count);
  for (size_t axis = 0; axis < offsets.planes(); ++axis) {
    for (size_t i = 0; i < count; ++i) offsets[axis][i] = cube.centre[axis].offsetOf(points[axis][i]);
  }
  return offsets;
}

}  // namespace fmm
