// The products Tₐ(x)·T_b(y)·T_c(z) of Chebyshev polynomials on a box, in the order of their degree √(a² + b² + c²).
// So an expansion of lower degree is the start of one of higher degree, and the cube's symmetries only permute the
// terms of one degree and change their signs.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "geometry/step.hpp"

namespace fmm {

class Terms {
 public:
  using Powers = std::array<uint8_t, 3>;
  /// Expansions are padded to a multiple of this, which fills any vector.
  static constexpr size_t padding = 8;

  static const Terms& in(int dim);
  static size_t padded(size_t count) { return (count + padding - 1) / padding * padding; }
  /// Rounded up.
  static int degreeOf(Powers powers);
  /// The place in a full tensor of n numbers along each axis, with x running fastest.
  static size_t cellOf(Powers powers, size_t n) { return powers[0] + n * (powers[1] + n * powers[2]); }

  size_t countUpTo(int degree) const { return counts_[degree]; }
  uint32_t placeOf(Powers powers) const { return places_[cellOf(powers, maxDegree + 1)]; }

  const int dim, maxDegree;
  std::vector<Powers> powers;
  /// What each term is multiplied by when the axes in a mask are reversed. Padded.
  std::array<std::vector<double>, 8> signs;

 private:
  explicit Terms(int dim);

  std::vector<size_t> counts_;
  std::vector<uint32_t> places_;
};

/// The one of the cube's 48 symmetries that turns the shape of a step into the step: axis i of the shape becomes
/// axisOrders[order][i], and then the axes in a mask are reversed.
struct Symmetry {
  static constexpr std::array<std::array<int, 3>, 6> axisOrders{
      {{0, 1, 2}, {1, 0, 2}, {0, 2, 1}, {2, 0, 1}, {1, 2, 0}, {2, 1, 0}}};

  static int orderToward(Step step) {
    const int x = std::abs(step.x), y = std::abs(step.y), z = std::abs(step.z);
    // By which of y > x, z > y and z > x hold. Two of the cases cannot occur.
    constexpr int orders[] = {0, 1, 2, 0, 0, 4, 3, 5};
    return orders[(y > x ? 1 : 0) | (z > y ? 2 : 0) | (z > x ? 4 : 0)];
  }
  static int reversedToward(Step step) { return (step.x < 0 ? 1 : 0) | (step.y < 0 ? 2 : 0) | (step.z < 0 ? 4 : 0); }
};

}  // namespace fmm
