#pragma once

#include <array>

namespace fmm {

/// A coordinate held as the exact sum of two doubles. Box centres need it: a box can be far smaller than the spacing
/// of the doubles along one axis, as when points on the line y = 0.3 crowd towards x = 0.
struct ExactCoordinate {
  double high, low;

  /// Knuth's two-sum.
  static ExactCoordinate sum(double a, double b) {
    const double high = a + b, bRounded = high - a;
    return {high, (a - (high - bRounded)) + (b - bRounded)};
  }

  ExactCoordinate plus(double step) const {
    const ExactCoordinate moved = sum(high, step);
    return sum(moved.high, moved.low + low);
  }

  bool isAtMost(double x) const { return x > high || (x == high && low <= 0); }

  /// x minus this coordinate, for a number or a vector.
  template <class Number>
  [[gnu::always_inline]] Number offsetOf(Number x) const {
    return (x - high) - low;
  }
};

struct Cube {
  std::array<ExactCoordinate, 3> centre;
  double width;
};

/// Bit a of `octant` is set for the upper half of axis a.
inline Cube octantOf(Cube cube, unsigned octant, int dim) {
  cube.width /= 2;
  for (int axis = 0; axis < dim; ++axis) {
    cube.centre[axis] = cube.centre[axis].plus(octant >> axis & 1 ? cube.width / 2 : -cube.width / 2);
  }
  return cube;
}

}  // namespace fmm
