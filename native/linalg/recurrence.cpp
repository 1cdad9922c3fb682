#include "linalg/recurrence.hpp"

#include <cmath>
#include <numbers>

namespace fmm {
namespace {

/// So that the coefficients are rounded only once, where the processor allows.
using Wide = long double;

/// `coupling(k)` is the square of the entry between rows k − 1 and k.
template <class Diagonal, class Coupling>
Recurrence tabulate(size_t n, Wide mass, Diagonal diagonal, Coupling coupling) {
  Recurrence recurrence{{}, {}, static_cast<double>(mass)};
  for (size_t k = 0; k < n; ++k) {
    recurrence.diagonal.push_back(static_cast<double>(diagonal(static_cast<Wide>(k))));
    if (k > 0) recurrence.offDiagonal.push_back(static_cast<double>(std::sqrt(coupling(static_cast<Wide>(k)))));
  }
  return recurrence;
}

/// (2·half)^(a + b + 1) Γ(a + 1) Γ(b + 1) / Γ(a + b + 2), in units of `unit`. No factor leaves the range on its own.
Wide betaIntegral(Wide a, Wide b, Wide half, Wide unit) {
  const Wide power = a + b + 1;
  if (a + b < 160) {
    const Wide root = std::pow(half, power / 2) * std::exp2(power / 2);
    return root * (std::tgamma(a + 1) / std::tgamma(a + b + 2) * std::tgamma(b + 1) / unit) * root;
  }
  return std::exp(power * std::log(2 * half) + std::lgamma(a + 1) + std::lgamma(b + 1) - std::lgamma(a + b + 2) -
                  std::log(unit));
}

}  // namespace

double jacobiMass(double alpha, double beta, double low, double high, double unit) {
  const Wide width = static_cast<Wide>(high) - low;
  const Wide half = std::isfinite(width) ? width / 2 : static_cast<Wide>(high) / 2 - static_cast<Wide>(low) / 2;
  return static_cast<double>(betaIntegral(alpha, beta, half, unit));
}

Recurrence jacobiRecurrence(size_t n, double alpha, double beta, double origin) {
  const Wide a = alpha, b = beta;
  // The first entry of each kind has a factor cancelled that may be 0/0.
  const auto diagonal = [&](Wide k) {
    const Wide s = 2 * k + a + b;
    return (b - a) / (s + 2) * (k == 0 ? 1 : (a + b) / s) - origin;
  };
  const auto coupling = [&](Wide k) {
    const Wide s = 2 * k + a + b;
    return 4 * k * (k + a) * (k + b) / (s * s * (s + 1)) * (k == 1 ? 1 : (k + a + b) / (s - 1));
  };
  return tabulate(n, betaIntegral(a, b, 1, 1), diagonal, coupling);
}

Recurrence laguerreRecurrence(size_t n, double alpha) {
  const Wide a = alpha;
  return tabulate(
      n, std::tgamma(a + 1), [&](Wide k) { return 2 * k + a + 1; }, [&](Wide k) { return k * (k + a); });
}

Recurrence hermiteRecurrence(size_t n) {
  return tabulate(
      n, std::sqrt(std::numbers::pi_v<Wide>), [](Wide) { return 0; }, [](Wide k) { return k / 2; });
}

}  // namespace fmm
