// Gauss-Legendre rings of evenly spaced points on the unit sphere. The rule integrates the product of any two spherical
// harmonics up to the grid's degree.
#pragma once

#include <array>
#include <complex>

#include "base/job.hpp"
#include "linalg/quadrature.hpp"

namespace fmm {

class SphereGrid {
 public:
  explicit SphereGrid(int degree);

  static size_t sizeFor(int degree) { return size_t{2} * (degree + 1) * (degree + 1); }
  size_t size() const { return sizeFor(degree_); }
  std::array<double, 3> direction(size_t point) const;
  /// Its share of the sphere's area, 4π.
  double weight(size_t point) const;

  /// Multiplies the part of degree n of the function with these values by `factors[n]`, and drops higher degrees.
  void filter(Job& job, std::span<std::complex<double>> values, std::span<const std::complex<double>> factors) const;

 private:
  /// P(n, m) on each ring for n = m to the degree, scaled so that its square has the integral 1.
  std::vector<double> legendreOfOrder(size_t m) const;

  int degree_;
  size_t longitudes_;
  Quadrature rings_;
  /// e^(iφ) for each longitude.
  std::vector<std::complex<double>> turns_;
};

}  // namespace fmm
