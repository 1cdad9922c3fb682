#include "methods/harmonic/sweep/virtual_charges.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace fmm {
namespace {

using std::numbers::pi;

/// The κ for which a Möbius map takes [-1, -κ] and [κ, 1] to the two intervals: gap/length = 4κ/(1 - κ)².
double modulusOf(SweepGeometry geometry) {
  const double ratio = geometry.gap / geometry.length;
  return ratio / std::pow(1 + std::sqrt(1 + ratio), 2);
}

/// The complete elliptic integral K, from the complementary modulus, by the arithmetic-geometric mean.
double quarterPeriod(double complement) {
  double a = 1, b = complement;
  while (a - b > 1e-15 * a) b = std::sqrt(b * std::exchange(a, (a + b) / 2));
  return pi / (a + b);
}

/// Jacobi's dn at `share` of its quarter period, as a sum of solitons. That suits a small complementary modulus.
double deltaAmplitude(double share, double complement) {
  const double period = quarterPeriod(complement),
               rate = pi / 2 / quarterPeriod(std::sqrt(1 - complement * complement));
  double sum = 0;
  for (int n = -8; n <= 8; ++n) sum += 1 / std::cosh(rate * period * (share - 2 * n));
  return rate * sum;
}

}  // namespace

int SweepGeometry::chargesFor(double error) const {
  return std::max(2, static_cast<int>(std::ceil(std::log(4 / error) * std::log(4 / modulusOf(*this)) / (pi * pi))));
}

VirtualSites::VirtualSites(SweepGeometry geometry, int count) {
  const double modulus = modulusOf(geometry);
  const auto mapped = [&](double z) { return 2 * geometry.length / (1 - modulus) * (z + modulus) / (1 - z); };
  for (int j = 0; j < count; ++j) {
    const double z = deltaAmplitude((j + 0.5) / count, modulus);
    places.push_back(mapped(-z));
    poles.push_back(j == 0 ? 0 : mapped(z));
  }
  for (int j = 0; j < count; ++j) {
    const auto reciprocal = [&](int k) { return k == 0 ? 1 : 1 / (poles[k] - places[j]); };
    double value = 1;
    for (int k = 0; k < count; ++k) value *= k == j ? 1 : (places[j] - places[k]) * reciprocal(k);
    scales.push_back(1 / (value * reciprocal(j)));
  }
  places.resize(count + 8);
}

std::unique_ptr<ChargeFitter> makeChargeFitter(const VirtualSites& sites, const std::shared_ptr<Budget>& budget) {
  return withActiveIsa([&]<Isa isa>() { return makeChargeFitterFor<isa>(sites, budget); });
}

}  // namespace fmm
