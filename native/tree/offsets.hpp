#pragma once

#include <array>

namespace fmm {

/// The step from one box to another of its level, in box widths, -3 to 3 along each axis, packed as the base-7
/// number x + 7y + 49z. Packed steps add and subtract as the steps do.
using Offset = int;
inline constexpr int largestOffset = 171;

constexpr Offset packOffset(std::array<int, 3> step) { return step[0] + 7 * step[1] + 49 * step[2]; }

constexpr std::array<int, 3> unpackOffset(Offset offset) {
  const int digits = offset + largestOffset;
  return {digits % 7 - 3, digits / 7 % 7 - 3, digits / 49 - 3};
}

/// From a parent's first child to the one in this octant.
constexpr Offset offsetOfOctant(unsigned octant) {
  constexpr Offset offsets[] = {0, 1, 7, 8, 49, 50, 56, 57};
  return offsets[octant];
}

/// From a parent's centre to a child's, in halves of the child's width: ±1 along each axis.
constexpr Offset diagonalOfOctant(unsigned octant, int dim) {
  return 2 * offsetOfOctant(octant) - offsetOfOctant((1U << dim) - 1);
}

/// One value for each offset.
template <class T>
struct ByOffset {
  constexpr T& operator[](Offset offset) { return values[offset + largestOffset]; }
  constexpr const T& operator[](Offset offset) const { return values[offset + largestOffset]; }
  std::array<T, 2 * largestOffset + 1> values{};
};

/// Whether two boxes that far apart do not touch, so that expansions can serve between them.
inline constexpr ByOffset<bool> wellSeparated = [] {
  ByOffset<bool> table;
  for (Offset offset = -largestOffset; offset <= largestOffset; ++offset) {
    for (const int step : unpackOffset(offset)) table[offset] = table[offset] || step * step > 1;
  }
  return table;
}();

}  // namespace fmm
