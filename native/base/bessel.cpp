#include "base/bessel.hpp"

#include <numbers>

#include "base/cache.hpp"

namespace fmm {
namespace {

/// With ν = 0 or 1, √(2z/π)·e^z·Kν(z) = ∫ e^(-u²)·(u²)^ν·(1 + u²/2z)^(ν - ½) du / Γ(ν + ½) over the line
/// (DLMF 10.32.8). For |z| >= 2 the integrand is analytic within √2 of the line, so the trapezoid rule with this step
/// is exact.
std::array<std::complex<double>, 2> envelopesAt(std::complex<double> perTwoZ) {
  constexpr double step = 0.1875;
  std::array<std::complex<double>, 2> sums{};
  for (int i = 36; i >= 0; --i) {
    const double square = i * i * step * step, weight = (i == 0 ? 1 : 2) * step * std::exp(-square);
    const std::complex<double> root = std::sqrt(1.0 + square * perTwoZ);
    sums[0] += weight / root;
    sums[1] += 2 * weight * square * root;
  }
  return {sums[0] * std::numbers::inv_sqrtpi, sums[1] * std::numbers::inv_sqrtpi};
}

using Chebyshev = std::array<std::complex<double>, BesselRay::mostFarTerms>;

/// The Chebyshev series of both, for t from 0 to `range`.
std::array<Chebyshev, 2> interpolate(double theta, double range) {
  constexpr int nodes = BesselRay::mostFarTerms;
  std::array<double, size_t{4} * nodes> cosines;
  for (size_t i = 0; i < cosines.size(); ++i)
    cosines[i] = std::cos(std::numbers::pi * static_cast<double>(i) / (2 * nodes));
  // The limit 1 is left out of the sums, so that it adds no rounding.
  std::array<Chebyshev, 2> series{};
  for (int i = 0; i < nodes; ++i) {
    const auto envelopes = envelopesAt(std::polar(range * (cosines[2 * i + 1] + 1) / 8, -theta));
    for (int k = 0; k < nodes; ++k) {
      const double weight = (k == 0 ? 1.0 : 2.0) / nodes * cosines[k * (2 * i + 1) % (4 * nodes)];
      for (size_t nu = 0; nu < 2; ++nu) series[nu][k] += weight * (envelopes[nu] - 1.0);
    }
  }
  for (Chebyshev& own : series) own[0] += 1;
  return series;
}

/// Cuts the series off, and multiplies it out. Its terms fall fast enough for that to lose nothing.
BesselRay::Envelope inPowers(const Chebyshev& series, double error, std::complex<double> factor) {
  BesselRay::Envelope envelope{{}, 2};
  while (envelope.count < BesselRay::mostFarTerms && std::abs(series[envelope.count]) > error / 4) envelope.count += 2;
  // Tₖ₊₁ = 2y·Tₖ - Tₖ₋₁, with T₋₁ = T₁.
  std::array<double, BesselRay::mostFarTerms + 1> current{1}, previous{0, 1};
  for (int k = 0; k < envelope.count; ++k) {
    for (int j = 0; j <= k; ++j) envelope.terms[j] += factor * series[k] * current[j];
    for (int j = 0; j <= k + 1; ++j) previous[j] = (j > 0 ? 2 * current[j - 1] : 0) - previous[j];
    std::swap(current, previous);
  }
  return envelope;
}

}  // namespace

std::shared_ptr<const BesselRay> BesselRay::at(double theta) {
  static auto* const cache = new Cache<double, BesselRay>(size_t{256} << 10);
  return cache->get(theta, [&] { return std::allocate_shared<BesselRay>(LastingAllocator<BesselRay>(), theta); });
}

BesselRay::BesselRay(double theta)
    : series{}, onAxis(theta == 0 || std::abs(theta) == std::numbers::pi / 2), theta(theta) {
  // K₀ = Σ (z²/4)ⁿ/n!²·(Hₙ - γ - log(z/2)), with the harmonic numbers Hₙ, and z·K₁ = -z·K₀'.
  const std::complex<double> turn = onAxis ? std::round(std::cos(2 * theta)) : std::polar(1.0, 2 * theta);
  std::complex<double> power = 1, constant(-std::numbers::egamma, -theta);
  for (int n = 0; n < nearTerms[Precision::full]; ++n) {
    series[0].logarithmic[n] = power;
    series[0].plain[n] = power * constant;
    series[1].logarithmic[n] = -2.0 * n * power;
    series[1].plain[n] = power * (1.0 - 2.0 * n * constant);
    power *= turn / std::pow(n + 1.0, 2);
    constant += 1 / (n + 1.0);
  }

  const double rootPi = std::sqrt(std::numbers::pi);
  const std::array factors{std::polar(rootPi / 2, -theta / 2), std::polar(rootPi, theta / 2)};
  for (size_t range = 0; range < farRanges.size(); ++range) {
    const std::array<Chebyshev, 2> both = interpolate(theta, farRanges[range]);
    for (size_t i = 0; i < 2 * seriesErrors.values.size(); ++i)
      series[i % 2].envelopes[range].values[i / 2] = inPowers(both[i % 2], seriesErrors.values[i / 2], factors[i % 2]);
  }
}

}  // namespace fmm
