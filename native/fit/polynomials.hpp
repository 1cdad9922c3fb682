#pragma once

#include "geometry/vector.hpp"
#include "linalg/matrix.hpp"

namespace fmm::fit {

/// The monomials up to a degree, from -1 (none) to 2, in u = (x - centre)/radius. In 3-D their order is
/// 1, u₀, u₁, u₂, u₀², u₀u₁, u₀u₂, u₁², u₁u₂, u₂². Saved models depend on it.
struct Monomials {
  static constexpr size_t most = 10;

  static size_t countFor(int dim, int degree) {
    return degree < 1 ? degree + 1 : degree == 1 ? dim + 1 : (dim + 1) * (dim + 2) / 2;
  }
  size_t count() const { return countFor(dim, degree); }

  /// Calls `take(k, i, j)` for each: monomial k is vᵢvⱼ, where v = (1, u).
  template <class Take>
  void forEach(Take take) const {
    for (size_t k = 0, i = 0, j = 0; k < count(); ++k) {
      take(k, i, j);
      if (++j > static_cast<size_t>(dim)) j = ++i;
    }
  }
  std::array<double, 4> factorsAt(const Vector& x) const {
    const Vector u = (x - centre) / radius;
    return {1, u[0], u[1], u[2]};
  }
  /// Monomial k goes to values[k * stride].
  void evaluate(const Vector& x, double* values, size_t stride = 1) const {
    const auto v = factorsAt(x);
    forEach([&](size_t k, size_t i, size_t j) { values[k * stride] = v[i] * v[j]; });
  }

  int dim, degree;
  Vector centre;
  double radius;
};

/// One step of Gauss-Jordan elimination on polynomials, which are columns of their values at some points. It makes
/// polynomial k equal 1 at the point `pivot`, and the others 0. After a step for each, they are a Lagrange basis.
inline void pivotOn(MatrixView polynomials, size_t k, size_t pivot) {
  double* const chosen = polynomials.column(k);
  const double reciprocal = 1 / chosen[pivot];
  for (size_t i = 0; i < polynomials.rows; ++i) chosen[i] *= reciprocal;
  chosen[pivot] = 1;
  for (size_t other = 0; other < polynomials.cols; ++other) {
    if (other == k) continue;
    double* const column = polynomials.column(other);
    const double multiple = column[pivot];
    for (size_t i = 0; i < polynomials.rows; ++i) column[i] -= multiple * chosen[i];
  }
}

}  // namespace fmm::fit
