// Sorting along the Morton curve, in which every box of the tree is one run of points.
#pragma once

#include <span>

#include "base/job.hpp"
#include "geometry/cloud.hpp"
#include "geometry/cube.hpp"

namespace fmm {

struct KeyedPoint {
  uint32_t key;
  uint32_t index;
};

/// A key tells a point's octant on this many levels. A box at the last of them sorts its points anew.
constexpr int levelsPerKey(int dim) { return 30 / dim; }

/// The octant, `depth` levels below the cube that the key was made for. Bit a is set in the upper half of axis a.
constexpr unsigned octantIn(uint32_t key, int dim, int depth) {
  return key >> (30 - dim * (depth + 1)) & ((1U << dim) - 1);
}

/// Gives the points their keys within `cube`, and sorts them. Points with equal keys stay in the order of their
/// indices.
void sortWithin(Job& job, const Cube& cube, const Cloud& cloud, const Normalisation& normalise,
                std::span<KeyedPoint> points);

inline constexpr size_t mostPointsSortedAlone = 32768;

/// The same on the calling thread alone.
void sortFewWithin(const Cube& cube, const Cloud& cloud, const Normalisation& normalise, std::span<KeyedPoint> points);

/// Of sorted points that share a box `depth` levels below their cube, how many lie in the first one's octant.
size_t runOfFirstOctant(std::span<const KeyedPoint> points, int dim, int depth);

}  // namespace fmm
