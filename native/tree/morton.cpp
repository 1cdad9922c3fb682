#include "tree/morton.hpp"

#include <cmath>

#include "base/dimension.hpp"

namespace fmm {
namespace {

constexpr int digitBits = 10, digitsPerKey = 3;
using Histogram = std::array<uint32_t, 1 << digitBits>;

/// Moves bit i to bit Dim·i.
template <int Dim>
uint32_t spreadBits(uint32_t x) {
  if constexpr (Dim == 2) {
    x = (x | x << 8) & 0x00ff00ff;
    x = (x | x << 4) & 0x0f0f0f0f;
    x = (x | x << 2) & 0x33333333;
    x = (x | x << 1) & 0x55555555;
  } else if constexpr (Dim == 3) {
    x = (x | x << 16) & 0x030000ff;
    x = (x | x << 8) & 0x0300f00f;
    x = (x | x << 4) & 0x030c30c3;
    x = (x | x << 2) & 0x09249249;
  }
  return x;
}

template <int Dim>
void assignKeys(const Cube cube, const Cloud& cloud, const Normalisation normalise, std::span<KeyedPoint> points) {
  constexpr int64_t cells = int64_t{1} << levelsPerKey(Dim);
  constexpr int fractionBits = 16;
  constexpr int64_t fractions = int64_t{1} << fractionBits;
  constexpr double middle = 0.5 * cells * fractions + 1;
  const double cellWidth = cube.width / cells, scale = fractions / cellWidth;
  for (KeyedPoint& point : points) {
    uint32_t key = 0;
    for (int axis = 0; axis < Dim; ++axis) {
      const double x = normalise(cloud.values[size_t{point.index} * Dim + axis], axis);
      const auto position = static_cast<int64_t>(cube.centre[axis].offsetOf(x) * scale + middle);
      int64_t cell = position >> fractionBits;
      if (position % fractions < 2) {
        // Rounding could put the point on the wrong side of this wall, and so outside the deepest of its boxes.
        const ExactCoordinate wall = cube.centre[axis].plus(static_cast<double>(cell - (cells >> 1)) * cellWidth);
        cell = std::clamp<int64_t>(wall.isAtMost(x) ? cell : cell - 1, 0, cells - 1);
      }
      key |= spreadBits<Dim>(static_cast<uint32_t>(cell)) << axis;
    }
    point.key = key;
  }
}

/// A stable radix sort, least significant digit first. `forEach(count, body)` runs its loops.
template <class ForEach>
void radixSort(std::span<KeyedPoint> points, std::span<KeyedPoint> spare, size_t blockSize, ForEach forEach) {
  const size_t blocks = Job::blocksIn(points.size(), blockSize);
  const auto blockIn = [&](std::span<KeyedPoint> all, size_t block) {
    const Range range = Job::blockOf(all.size(), blockSize, block);
    return all.subspan(range.begin, range.size());
  };
  std::vector<Histogram> places(blocks);
  std::span<KeyedPoint> from = points, to = spare;
  for (int shift = 0; shift < digitsPerKey * digitBits; shift += digitBits) {
    const auto digitOf = [shift](KeyedPoint point) { return point.key >> shift & ((1U << digitBits) - 1); };
    forEach(blocks, [&](size_t block) {
      places[block].fill(0);
      for (const KeyedPoint point : blockIn(from, block)) ++places[block][digitOf(point)];
    });
    uint32_t place = 0;
    for (size_t digit = 0; digit < places[0].size(); ++digit) {
      for (Histogram& histogram : places) place += std::exchange(histogram[digit], place);
    }
    forEach(blocks, [&](size_t block) {
      Histogram next = places[block];
      for (const KeyedPoint point : blockIn(from, block)) to[next[digitOf(point)]++] = point;
    });
    std::swap(from, to);
  }
  forEach(blocks, [&](size_t block) { std::ranges::copy(blockIn(from, block), blockIn(points, block).begin()); });
}

}  // namespace

void sortWithin(Job& job, const Cube& cube, const Cloud& cloud, const Normalisation& normalise,
                std::span<KeyedPoint> points) {
  if (points.size() <= pointsPerTask) return sortFewWithin(cube, cloud, normalise, points);
  job.forEachBlock(points.size(), pointsPerTask, [&](Range block) {
    withDimension(cloud.dim, [&](auto dim) {
      assignKeys<dim>(cube, cloud, normalise, points.subspan(block.begin, block.size()));
    });
  });
  Array<KeyedPoint> spare(points.size(), job.budget());
  // Long blocks, so that two threads seldom write to the same cache line.
  const size_t blockSize = std::clamp<size_t>(points.size() / (size_t{4} * job.threads()) + 1, pointsPerTask, 1 << 19);
  radixSort(points, spare, blockSize, [&](size_t count, auto body) { job.forEach(count, body); });
}

void sortFewWithin(const Cube& cube, const Cloud& cloud, const Normalisation& normalise, std::span<KeyedPoint> points) {
  withDimension(cloud.dim, [&](auto dim) { assignKeys<dim>(cube, cloud, normalise, points); });
  const auto byKey = [](KeyedPoint a, KeyedPoint b) { return a.key < b.key; };
  if (points.size() < 128) return std::stable_sort(points.begin(), points.end(), byKey);
  std::vector<KeyedPoint> spare(points.size());
  radixSort(points, spare, points.size(), [](size_t /*count*/, auto body) { body(0); });
}

size_t runOfFirstOctant(std::span<const KeyedPoint> points, int dim, int depth) {
  const unsigned octant = octantIn(points.front().key, dim, depth);
  const auto inOctant = [&](KeyedPoint point) { return octantIn(point.key, dim, depth) == octant; };
  return std::ranges::partition_point(points, inOctant) - points.begin();
}

}  // namespace fmm
