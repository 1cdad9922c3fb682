// The harmonic bases. In each dimension the kernel splits, for |y| < |x|, as
//
//   K(x - y) = Σⱼ Rⱼ(y)·Iⱼ(x)
//
// into regular functions R, polynomials of degree n, and irregular ones I. All are real, and listed by degree.
//
//   3-D  K = 1/r    R = rⁿ·Pₙᵐ(cos θ)·(cos mφ or sin mφ), in Schmidt's normalisation     I(x) = R(x/r²)/r
//   2-D  K = log r  R = Re zⁿ or Im zⁿ                                                   I(x) = -R(x/r²)/n, I₀ = log r
//   1-D  K = log r  R = xⁿ                                                               the same
//
// A multipole expansion is Σ Mⱼ·Iⱼ and a local one Σ Lⱼ·Rⱼ, both in units of the box's width.
#pragma once

#include <array>
#include <vector>

#include "passes/representation.hpp"

namespace fmm {

/// Two derivatives raise a multipole's degree by two.
inline constexpr int maxDegree = maxOrder + 2;

/// How many functions have a degree of at most `order`. In 2-D, Im z⁰ = 0 keeps its place.
constexpr int termCount(int dim, int order) { return dim == 3 ? (order + 1) * (order + 1) : dim * (order + 1); }

/// Expansions are stored in whole cache lines, filled up with zeros.
constexpr int paddedCount(int dim, int order) { return (termCount(dim, order) + 7) / 8 * 8; }

/// Where the 3-D functions with cos mφ and sin mφ stand.
constexpr int cosineIndex(int n, int m) { return n * n + n + m; }
constexpr int sineIndex(int n, int m) { return n * n + n - m; }

/// The binomial coefficient C(n, k) stands at [n][k].
using PascalTriangle = std::vector<std::vector<double>>;
PascalTriangle pascalTriangle(int lastRow);

/// An entry of the matrix D with ∂Rⱼ = Σᵢ Dⱼᵢ·Rᵢ along one axis. Since ∂x K = -∂y K, also ∂Iᵢ = -Σⱼ Dⱼᵢ·Iⱼ.
struct Slope {
  int high, low;
  double weight;
};

/// The entries of D whose `high` function has this degree.
std::vector<Slope> slopesOfDegree(int dim, int axis, int degree);

/// With Rₙᵐ = Qₙᵐ·(x + iy)ᵐ, the real factor obeys Qₙ = a·z·Qₙ₋₁ - b·r²·Qₙ₋₂. For n = m, a is Q itself.
struct LegendreStep {
  double a, b;
};
LegendreStep legendreStep(int n, int m);

/// What forming and evaluating expansions needs, up to one degree.
struct BasisTables {
  BasisTables(int dim, int degree);

  /// By axis, in rising degree.
  std::array<std::vector<Slope>, 3> slopes;
  /// At m·stride + n.
  std::vector<LegendreStep> steps;
  int stride;
};

}  // namespace fmm
