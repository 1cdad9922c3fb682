#include "methods/harmonic/m2l/wave_quadrature.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "linalg/quadrature.hpp"

namespace fmm {
namespace {

constexpr double widest = 4 * std::numbers::sqrt2, boxRadius = std::numbers::sqrt2 / 2;

/// The first m from which on |Jₘ(x)| <= limit, by Kapteyn's inequality.
int firstSmallBessel(double x, double limit) {
  for (int m = static_cast<int>(x) + 1;; ++m) {
    const double root = std::sqrt(1 - x * x / (m * m));
    if (std::pow(x / m * std::exp(root) / (1 + root), m) <= limit) return m;
  }
}

Quadrature legendreUpTo(double end, size_t nodes) {
  Quadrature rule = gaussQuadrature(legendreRecurrence(nodes));
  for (double& node : rule.nodes) node = (node + 1) * end / 2;
  for (double& weight : rule.weights) weight *= end / 2;
  return rule;
}

/// Each wave is e^(-λs), with s = z - it and |t| <= ρ. The rule's error is largest where |s| is.
double errorOf(const Quadrature& rule, double end) {
  double worst = 0;
  for (const double z : {1, 2, 3, 4}) {
    const std::complex<double> s(z, widest);
    std::complex<double> miss = (std::exp(-end * s) - 1.0) / s;
    for (size_t k = 0; k < rule.nodes.size(); ++k) miss += rule.weights[k] * std::exp(-rule.nodes[k] * s);
    worst = std::max(worst, std::abs(miss));
  }
  return worst;
}

}  // namespace

std::vector<WaveRing> waveQuadrature(double tolerance) {
  const double end = -std::log(tolerance);
  // Rounding hides a smaller error. The mean over α makes that of J₀ several times smaller than that of its worst wave.
  const double allowed = std::max(4 * tolerance, 4e-15);
  Quadrature rule = legendreUpTo(end, static_cast<size_t>(end) + 1);
  while (errorOf(rule, end) > allowed && static_cast<double>(rule.nodes.size()) < 2 * end + 4)
    rule = legendreUpTo(end, rule.nodes.size() + 1);

  std::vector<WaveRing> rings;
  for (size_t k = 0; k < rule.nodes.size(); ++k) {
    // The trapezoidal rule with M points on the circle errs by 2·J_M(λρ).
    const double lambda = rule.nodes[k], limit = tolerance / (rule.weights[k] * std::exp(-lambda));
    rings.push_back({lambda, rule.weights[k], (firstSmallBessel(lambda * widest, limit) + 1) / 2,
                     firstSmallBessel(lambda * boxRadius, limit / 100)});
  }
  return rings;
}

}  // namespace fmm
