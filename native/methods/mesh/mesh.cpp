#include "methods/mesh/mesh.hpp"

#include "base/in_order.hpp"

namespace fmm {

Mesh::Mesh(Job& job, const Kernel& kernel, const Screen& screen, const MeshChoice& choice, const Tree& tree,
           const Hulls& hulls)
    : tree_(tree),
      hulls_(hulls),
      shape_(choice.shape),
      stencil_{{}, MeshWindow(choice.width)},
      // Four leaves across. The windows then overlap a brick's surface little, and it still fits the cache.
      boxes_(tree.levels[std::max(tree.depth() - 2, 0)]),
      factors_(shape_.halfSpectrum() * shape_.size[0] * shape_.padded(1), job.budget()) {
  const UnitCell& cell = *tree.domain->cell;
  for (size_t axis = 0; axis < 3; ++axis)
    stencil_.axes[axis] = static_cast<double>(shape_.size[axis]) * cell.lattice.duals[axis];
  findFactors(job, Spectrum(kernel, cell, choice.split, &screen), choice.split.bandwidth);
}

void Mesh::findFactors(Job& job, const Spectrum& spectrum, double bandwidth) {
  // By axis and index: the wave vector, and what undoes the window twice.
  std::array<std::vector<std::pair<Vector, double>>, 3> waves;
  for (size_t axis = 0; axis < 3; ++axis) {
    const auto count = static_cast<double>(shape_.size[axis]);
    for (double index = 0; index < count; ++index) {
      const double angle = 2 * std::numbers::pi * (2 * index < count ? index : index - count) / count;
      waves[axis].emplace_back(angle * stencil_.axes[axis], std::pow(stencil_.window.transform(angle), -2));
    }
  }
  job.forEach(shape_.halfSpectrum(), [&](size_t c) {
    std::vector<double> coefficients;
    std::vector<size_t> inBand;
    for (size_t a = 0; a < shape_.size[0]; ++a) {
      const Vector start = waves[2][c].first + waves[0][a].first;
      coefficients.clear();
      inBand.clear();
      for (size_t b = 0; b < shape_.size[1]; ++b) {
        const double square = (start + waves[1][b].first).square();
        if (square > bandwidth * bandwidth) continue;
        coefficients.push_back(square);
        inBand.push_back(b);
      }
      spectrum.atEach(coefficients);
      double* const row = &factors_[(c * shape_.size[0] + a) * shape_.padded(1)];
      std::fill_n(row, shape_.padded(1), 0.0);
      for (size_t i = 0; i < inBand.size(); ++i)
        row[inBand[i]] = coefficients[i] * waves[2][c].second * waves[0][a].second * waves[1][inBand[i]].second;
    }
  });
}

Brick Mesh::brickAround(const Bounds& hull) const {
  Brick brick{};
  const double half = stencil_.window.width / 2.0;
  for (size_t axis = 0; axis < 3; ++axis) {
    // The margin is for the rounding of a point's own position.
    double low = -half - 1e-3, high = -half + 1e-3;
    for (size_t k = 0; k < 3; ++k) {
      const double weight = stencil_.axes[axis][k];
      low += std::min(weight * hull.low[k], weight * hull.high[k]);
      high += std::max(weight * hull.low[k], weight * hull.high[k]);
    }
    brick.first[axis] = static_cast<int64_t>(std::ceil(low));
    brick.size[axis] = static_cast<size_t>(std::ceil(high) - std::ceil(low)) + stencil_.window.width;
  }
  return brick;
}

template <class Visit>
void Mesh::forEachRun(const Brick& brick, Visit visit) const {
  std::array<size_t, 3> start{};
  for (size_t axis = 0; axis < 3; ++axis) {
    const auto count = static_cast<int64_t>(shape_.size[axis]);
    start[axis] = (brick.first[axis] % count + count) % count;
  }
  const auto next = [&](size_t node, size_t axis) { return node + 1 < shape_.size[axis] ? node + 1 : 0; };
  size_t inBrick = 0;
  for (size_t k = 0, z = start[2]; k < brick.size[2]; ++k, z = next(z, 2)) {
    for (size_t j = 0, y = start[1]; j < brick.size[1]; ++j, y = next(y, 1)) {
      for (size_t left = brick.size[0], x = start[0]; left > 0; x = 0) {
        const size_t count = std::min(left, shape_.size[0] - x);
        visit(z * shape_.planeSize() + y * shape_.padded(0) + x, inBrick, count);
        inBrick += count;
        left -= count;
      }
    }
  }
}

/// Bricks overlap. They are added to the mesh in the order of their boxes, so that the sums repeat to the bit.
void Mesh::spread(Job& job, bool dipoles, const PairArrays& input, double* nodes) const {
  struct Parcel {
    Brick brick;
    Array<double> nodes;
  };
  InOrder parcels(size_t{2} * job.threads(), Parcel{{}, Array<double>(job.budget())});
  const auto deliver = [&](const Parcel& parcel) {
    forEachRun(parcel.brick, [&](size_t inMesh, size_t inBrick, size_t count) {
      for (size_t i = 0; i < count; ++i) nodes[inMesh + i] += parcel.nodes[inBrick + i];
    });
  };
  const auto work = [&](Tasks& tasks) {
    for (size_t task = 0; tasks.next(task);) {
      Parcel* const parcel = parcels.open(task, tasks);
      if (!parcel) return;
      const auto box = static_cast<BoxIndex>(boxes_.begin + task);
      const Sources sources = input.sourcesIn(tree_.boxes[box].sources);
      parcel->brick = sources.count > 0 ? brickAround(hulls_.ofSources(box)) : Brick{};
      parcel->nodes.assign(parcel->brick.nodes() + Brick::overrun, 0.0);
      withActiveIsa(
          [&]<Isa isa>() { spreadFor<isa>(stencil_, parcel->brick, sources, dipoles, parcel->nodes.data()); });
      parcels.close(task, deliver);
      job.progress().advance(1);
    }
  };
  job.share(boxes_.size(), work, TaskOrder::rising);
}

void Mesh::interpolate(Job& job, bool gradient, const double* nodes, const PairArrays& input) const {
  job.share(boxes_.size(), [&](Tasks& tasks) {
    Array<double> copy(job.budget());
    for (size_t task = 0; tasks.next(task); job.progress().advance(1)) {
      const auto box = static_cast<BoxIndex>(boxes_.begin + task);
      const Targets targets = input.targetsIn(tree_.boxes[box].targets);
      if (targets.count == 0) continue;
      const Brick brick = brickAround(hulls_.ofTargets(box));
      copy.resize(brick.nodes() + Brick::overrun);
      forEachRun(brick, [&](size_t inMesh, size_t inBrick, size_t count) {
        std::copy_n(nodes + inMesh, count, &copy[inBrick]);
      });
      std::fill_n(&copy[brick.nodes()], Brick::overrun, 0.0);
      withActiveIsa([&]<Isa isa>() { interpolateFor<isa>(stencil_, brick, copy.data(), gradient, targets); });
    }
  });
}

void Mesh::add(Job& job, Quantities quantities, const PairArrays& input, Stopwatch& watch) const {
  job.progress().beginStage(size_t{2} * boxes_.size());
  Array<double> nodes(shape_.storage(), job.budget());
  job.forEach(2 * shape_.halfSpectrum(),
              [&](size_t z) { std::fill_n(&nodes[z * shape_.planeSize()], shape_.planeSize(), 0.0); });
  spread(job, quantities.dipoles, input, nodes.data());
  watch.lap(Phase::upward);
  withActiveIsa([&]<Isa isa>() { convolveFor<isa>(job, shape_, factors_.data(), nodes.data()); });
  interpolate(job, quantities.highest > 0, nodes.data(), input);
  watch.lap(Phase::downward);
}

}  // namespace fmm
