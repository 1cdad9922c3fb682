#pragma once

#include <array>
#include <vector>

#include "methods/harmonic/operators/basis.hpp"

namespace fmm {

/// The orthogonal matrices T with R(Qx) = T·R(x) for the solid harmonics of each degree in turn, where Q turns the
/// direction (sin θ, 0, cos θ) into the z axis.
///
/// Differentiating that identity gives Tₙ·Dₐ = Σ_b Q_ba·D_b·Tₙ₋₁, and Σₐ Dₐ·Dₐᵀ = n(2n - 1). So
///
///   Tₙ = Σₐ Σ_b Q_ba·D_b·Tₙ₋₁·Dₐᵀ / (n(2n - 1)),
///
/// which projects a product of orthogonal matrices, and therefore does not amplify rounding errors.
class Tilt {
 public:
  Tilt(const BasisTables& tables, double cosine, double sine);

  /// Goes on to the next degree. The first is 0.
  void advance();

  /// A positive index m stands for the function with cos mφ, a negative one for sin |m|φ.
  double operator()(int row, int column) const {
    return matrix_[(degree_ + row) * (2 * degree_ + 1) + degree_ + column];
  }

 private:
  const BasisTables& tables_;
  std::array<std::array<double, 3>, 3> rotation_;
  int degree_ = 0;
  std::vector<double> matrix_{1};
};

/// The tilt that takes (x, y, z) to (-z, y, x). Three quarters of its entries vanish.
struct QuarterTurn {
  /// The columns first, first + 2, ..., last of a row, which count as those of a Tilt do.
  struct Columns {
    int first, last;
  };
  static constexpr Columns columnsOf(int degree, int row) {
    return row >= 0 ? Columns{(degree + row) % 2, degree} : Columns{row % 2 == 0 ? 1 - degree : -degree, -1};
  }

  QuarterTurn(const BasisTables& tables, int degree);

  /// Those entries, by degree and row: of the tilt, and of its inverse.
  std::vector<double> forth, back;
};

}  // namespace fmm
