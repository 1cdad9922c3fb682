#include "methods/chebyshev/operators/node_sums.hpp"

namespace fmm {

void NodeSums::p2l(const Cube& cube, int level, const Sources& sources, double* local) {
  const int degree = representation_.levels[level].degree;
  Quantities quantities = quantities_;
  quantities.highest = 0;
  const Planes& nodes = nodesOf(cube, level);
  Planes fields(budget_, quantities.fields(), nodes.points());
  fields.fillWithZeros();
  const Planes offsets = offsetsOf(cube, sources.positions, sources.count);
  for (size_t part = 0; part < static_cast<size_t>(representation_.strengthParts); ++part) {
    addPart(quantities, part, {offsets.view(), sources.only(part).strengths, sources.count},
            {nodes.view(), fields.view(), static_cast<uint32_t>(nodes.points())});
  }
  for (int c = 0; c < quantities.components(); ++c) {
    tensor_.reset(degree + 1);
    std::copy_n(fields[c], fields.points(), tensor_.cells().begin());
    tensor_.transform(AxisMap::interpolation(degree + 1), false);
    tensor_.addTo(local + c * representation_.seriesSize(level), degree);
  }
}

void NodeSums::m2p(const Cube& cube, int level, const double* multipole, const Targets& targets) {
  const int degree = representation_.levels[level].degree;
  Quantities quantities = quantities_;
  quantities.dipoles = false;
  const Planes& nodes = nodesOf(cube, level);
  const Planes offsets = offsetsOf(cube, targets.positions, targets.count);
  Planes charges(budget_, 1, nodes.points());
  for (size_t part = 0; part < static_cast<size_t>(representation_.strengthParts); ++part) {
    tensor_.load(degree + 1, multipole + part * representation_.seriesSize(level), degree);
    tensor_.transform(AxisMap::interpolation(degree + 1), true);
    std::ranges::copy(tensor_.cells(), charges[0]);
    addPart(quantities, part, {nodes.view(), charges.view(), static_cast<uint32_t>(nodes.points())},
            {offsets.view(), targets.fields, targets.count});
  }
}

void NodeSums::addPart(Quantities quantities, size_t part, const Sources& sources, const Targets& targets) const {
  const P2PSpec spec{representation_.kernel, quantities, Pairing::oneWay, Precision::full};
  if (part == 0) return addAllPairs(spec, sources, targets, budget_);
  Planes own(budget_, quantities.fields(), targets.count);
  own.fillWithZeros();
  addAllPairs(spec, sources, {targets.positions, own.view(), targets.count}, budget_);
  const size_t derivatives = quantities.derivatives();
  for (size_t real = 0, imaginary = derivatives; real < derivatives; ++real, ++imaginary) {
    for (size_t i = 0; i < targets.count; ++i) {
      targets.fields[real][i] -= own[imaginary][i];
      targets.fields[imaginary][i] += own[real][i];
    }
  }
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
