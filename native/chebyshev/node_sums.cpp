#include "chebyshev/node_sums.hpp"

namespace fmm {

void NodeSums::formLocal(const Cube& cube, int level, Range sources, double* local) {
  const int degree = representation_.levels[level].degree;
  Quantities quantities = arrays_.quantities;
  quantities.highest = 0;
  const Planes fields = sum(quantities, offsetsOf(cube, arrays_.sources, sources),
                            {arrays_.strengths.data + sources.begin, arrays_.strengths.stride}, nodesOf(cube, level));
  for (int c = 0; c < quantities.components; ++c) {
    tensor_.reset(degree + 1);
    std::copy_n(fields[c], fields.points(), tensor_.cells().begin());
    tensor_.transform(AxisMap::interpolation(degree + 1), false);
    tensor_.addTo(local + c * representation_.size(level), degree);
  }
}

void NodeSums::evaluateMultipole(const Cube& cube, int level, const double* multipole, Range targets) {
  const int degree = representation_.levels[level].degree;
  tensor_.load(degree + 1, multipole, degree);
  tensor_.transform(AxisMap::interpolation(degree + 1), true);
  Planes charges(budget_, 1, tensor_.cells().size());
  std::ranges::copy(tensor_.cells(), charges[0]);
  Quantities quantities = arrays_.quantities;
  quantities.dipoles = false;
  const Planes fields =
      sum(quantities, nodesOf(cube, level), charges.view(), offsetsOf(cube, arrays_.targets, targets));
  for (size_t plane = 0; plane < fields.planes(); ++plane) {
    for (size_t i = 0; i < targets.size(); ++i) arrays_.fields[plane][targets.begin + i] += fields[plane][i];
  }
}

const Planes& NodeSums::nodesOf(const Cube& cube, int level) {
  if (const auto known = nodesByLevel_.find(level); known != nodesByLevel_.end()) return known->second;
  const std::vector<BoxPoint> nodes = BoxPair::nodes(arrays_.quantities.dim, representation_.levels[level].degree + 1);
  Planes planes(budget_, arrays_.quantities.dim, nodes.size());
  for (size_t axis = 0; axis < planes.planes(); ++axis) {
    for (size_t i = 0; i < nodes.size(); ++i) planes[axis][i] = nodes[i][axis] * cube.width / 2;
  }
  return nodesByLevel_.emplace(level, std::move(planes)).first->second;
}

Planes NodeSums::offsetsOf(const Cube& cube, ReadPlanes points, Range range) const {
  Planes offsets(budget_, arrays_.quantities.dim, range.size());
  for (size_t axis = 0; axis < offsets.planes(); ++axis) {
    for (size_t i = 0; i < range.size(); ++i)
      offsets[axis][i] = cube.centre[axis].offsetOf(points[axis][range.begin + i]);
  }
  return offsets;
}

Planes NodeSums::sum(Quantities quantities, const Planes& sources, ReadPlanes strengths, const Planes& targets) const {
  Planes fields(budget_, quantities.fields(), targets.points());
  for (size_t plane = 0; plane < fields.planes(); ++plane) std::fill_n(fields[plane], targets.points(), 0.0);
  const Range columns{0, static_cast<uint32_t>(sources.points())};
  makePairSum({representation_.potential, quantities, Pairing::oneWay, Precision::full},
              {sources.view(), strengths, targets.view(), fields.view(), 1}, budget_)
      ->add({0, static_cast<uint32_t>(targets.points())}, {&columns, 1}, columns.size(), nullptr);
  return fields;
}

}  // namespace fmm
