#include "methods/chebyshev/sphere_grid.hpp"

#include <numbers>

namespace fmm {

using Complex = std::complex<double>;

SphereGrid::SphereGrid(int degree)
    : degree_(degree),
      longitudes_(size_t{2} * (degree + 1)),
      rings_(gaussQuadrature(legendreRecurrence(degree + 1))),
      turns_(longitudes_) {
  for (size_t j = 0; j < longitudes_; ++j)
    turns_[j] = std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(j) / static_cast<double>(longitudes_));
}

std::array<double, 3> SphereGrid::direction(size_t point) const {
  const double z = rings_.nodes[point / longitudes_];
  const Complex flat = std::sqrt((1 - z) * (1 + z)) * turns_[point % longitudes_];
  return {flat.real(), flat.imag(), z};
}

double SphereGrid::weight(size_t point) const {
  return rings_.weights[point / longitudes_] * 2 * std::numbers::pi / static_cast<double>(longitudes_);
}

/// z·P(n - 1) = c(n)·P(n) + c(n - 1)·P(n - 2), with c(n)² = (n² - m²)/(4n² - 1).
std::vector<double> SphereGrid::legendreOfOrder(size_t m) const {
  const size_t rings = rings_.nodes.size();
  const auto coupling = [m](size_t n) {
    return std::sqrt(static_cast<double>(n * n - m * m) / (4 * static_cast<double>(n * n) - 1));
  };
  std::vector<double> values((rings - m) * rings);
  for (size_t ring = 0; ring < rings; ++ring) {
    const double z = rings_.nodes[ring];
    double current = std::sqrt(0.5), before = 0;
    for (size_t k = 1; k <= m; ++k) current *= std::sqrt((1 - z) * (1 + z) * (1 + 0.5 / static_cast<double>(k)));
    for (size_t n = m; n < rings; ++n) {
      values[(n - m) * rings + ring] = current;
      before = std::exchange(current, (z * current - (n > m ? coupling(n) * before : 0)) / coupling(n + 1));
    }
  }
  return values;
}

void SphereGrid::filter(Job& job, std::span<Complex> values, std::span<const Complex> factors) const {
  const size_t rings = rings_.nodes.size(), orders = 2 * rings - 1;
  // The orders run from -degree to degree, and each has a Fourier coefficient on each ring.
  const auto turn = [&](size_t order, size_t j) { return turns_[(order + rings + 1) * j % longitudes_]; };
  std::vector<Complex> filtered(orders * rings);
  job.forEach(orders, [&](size_t order) {
    std::vector<Complex> onRings(rings);
    for (size_t point = 0; point < values.size(); ++point)
      onRings[point / longitudes_] += values[point] * std::conj(turn(order, point % longitudes_));
    const auto m = static_cast<size_t>(std::abs(static_cast<int>(order) - degree_));
    const std::vector<double> legendre = legendreOfOrder(m);
    for (size_t n = m; n < rings; ++n) {
      const double* const row = &legendre[(n - m) * rings];
      Complex coefficient = 0;
      for (size_t ring = 0; ring < rings; ++ring) coefficient += rings_.weights[ring] * row[ring] * onRings[ring];
      coefficient *= factors[n] / static_cast<double>(longitudes_);
      for (size_t ring = 0; ring < rings; ++ring) filtered[order * rings + ring] += coefficient * row[ring];
    }
  });
  job.forEachBlock(values.size(), longitudes_, [&](Range ring) {
    for (size_t point = ring.begin; point < ring.end; ++point) {
      values[point] = 0;
      for (size_t order = 0; order < orders; ++order)
        values[point] += filtered[order * rings + point / longitudes_] * turn(order, point % longitudes_);
    }
  });
}

}  // namespace fmm
