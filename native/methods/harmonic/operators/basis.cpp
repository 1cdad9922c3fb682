#include "methods/harmonic/operators/basis.hpp"

#include <cmath>

namespace fmm {
namespace {

/// With Yₙᵐ = rⁿ·Pₙᵐ·e^(imφ)/(n + m)!:  ∂z Yₙᵐ = Yₙ₋₁ᵐ,  (∂x + i∂y) Yₙᵐ = -Yₙ₋₁ᵐ⁺¹,  (∂x - i∂y) Yₙᵐ = Yₙ₋₁ᵐ⁻¹.
/// Schmidt's functions are the real and imaginary parts of Yₙᵐ·√((n + m)!(n - m)!), times √2 if m > 0.
std::vector<Slope> solidSlopes(int axis, int n) {
  std::vector<Slope> slopes;
  // Notes that ∂Rₙᵐ holds `weight` times the complex Rₙ₋₁ᵏ, or i times that.
  const auto add = [&](int m, int k, double weight, bool imaginary) {
    if (k < 0 || k >= n) return;
    if ((m == 0) != (k == 0)) weight *= std::sqrt(2.0);
    if (!imaginary) slopes.push_back({cosineIndex(n, m), cosineIndex(n - 1, k), weight});
    if (!imaginary && m > 0 && k > 0) slopes.push_back({sineIndex(n, m), sineIndex(n - 1, k), weight});
    if (imaginary && k > 0) slopes.push_back({cosineIndex(n, m), sineIndex(n - 1, k), -weight});
    if (imaginary && m > 0) slopes.push_back({sineIndex(n, m), cosineIndex(n - 1, k), weight});
  };
  for (int m = 0; m <= n; ++m) {
    if (axis == 2) {
      add(m, m, std::sqrt((n + m) * (n - m)), false);
    } else {
      const double raised = std::sqrt((n - m) * (n - m - 1)) / 2, lowered = std::sqrt((n + m) * (n + m - 1)) / 2;
      add(m, m + 1, axis == 0 ? -raised : raised, axis == 1);
      add(m, m - 1, lowered, axis == 1);
    }
  }
  return slopes;
}

}  // namespace

PascalTriangle pascalTriangle(int lastRow) {
  PascalTriangle rows;
  for (int row = 0; row <= lastRow; ++row) {
    std::vector<double> next(row + 1, 1);
    for (int i = 1; i < row; ++i) next[i] = rows.back()[i - 1] + rows.back()[i];
    rows.push_back(std::move(next));
  }
  return rows;
}

std::vector<Slope> slopesOfDegree(int dim, int axis, int n) {
  if (dim == 3) return solidSlopes(axis, n);
  const double weight = n;
  if (dim == 1) return {{n, n - 1, weight}};
  // ∂x zⁿ = n·zⁿ⁻¹ and ∂y zⁿ = i·n·zⁿ⁻¹.
  if (axis == 0) return {{2 * n, 2 * n - 2, weight}, {2 * n + 1, 2 * n - 1, n > 1 ? weight : 0}};
  return {{2 * n, 2 * n - 1, n > 1 ? -weight : 0}, {2 * n + 1, 2 * n - 2, weight}};
}

LegendreStep legendreStep(int n, int m) {
  if (n > m) {
    const double norm = n * n - m * m;
    return {(2 * n - 1) / std::sqrt(norm), std::sqrt(((n - 1) * (n - 1) - m * m) / norm)};
  }
  double square = m > 0 ? 2 : 1;
  for (int k = 1; k <= m; ++k) square *= (2.0 * k - 1) / (2 * k);
  return {std::sqrt(square), 0};
}

BasisTables::BasisTables(int dim, int degree) : stride(degree + 1) {
  for (int axis = 0; axis < dim; ++axis) {
    for (int n = 1; n <= degree; ++n) {
      for (const Slope& slope : slopesOfDegree(dim, axis, n)) slopes[axis].push_back(slope);
    }
  }
  if (dim < 3) return;
  for (int m = 0; m <= degree; ++m) {
    for (int n = 0; n <= degree; ++n) steps.push_back(n < m ? LegendreStep{} : legendreStep(n, m));
  }
}

}  // namespace fmm
