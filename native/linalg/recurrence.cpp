#include "linalg/recurrence.hpp"

#include <cmath>
#include <numbers>

#include "base/precision.hpp"

namespace fmm {
namespace {

/// `coupling(k)` is the square of the entry between rows k − 1 and k. Each coefficient is rounded to a double only
/// once.
template <class Diagonal, class Coupling>
Recurrence tabulate(size_t n, Extended mass, Diagonal diagonal, Coupling coupling) {
  Recurrence recurrence{{}, {}, static_cast<double>(mass)};
  for (size_t k = 0; k < n; ++k) {
    recurrence.diagonal.push_back(static_cast<double>(diagonal(static_cast<Extended>(k))));
    if (k > 0) recurrence.offDiagonal.push_back(static_cast<double>(std::sqrt(coupling(static_cast<Extended>(k)))));
  }
  return recurrence;
}

/// Γ(x) over Stirling's approximation √(2π) x^(x − ½) e^(−x).
Extended stirlingRatio(Extended x) {
  if (x < 100) return std::tgamma(x) * std::exp(x) / std::pow(x, x) * std::sqrt(x / (2 * std::numbers::pi_v<Extended>));
  const Extended t = 1 / (x * x);
  return std::exp((1 - t / 30 * (1 - 2 * t / 7 * (1 - 3 * t / 4))) / (12 * x));
}

/// (2·half)^(a + b + 1) Γ(a + 1) Γ(b + 1) / Γ(a + b + 2), in units of `unit`. No factor leaves the range on its own.
Extended betaIntegral(Extended a, Extended b, Extended half, Extended unit) {
  const Extended power = a + b + 1;
  if (a + b < 160) {
    const Extended root = std::pow(half, power / 2) * std::exp2(power / 2);
    return root * (std::tgamma(a + 1) / std::tgamma(a + b + 2) * std::tgamma(b + 1) / unit) * root;
  }
  // The logarithms of the three gamma functions would cancel, so their large parts are cancelled by hand.
  const Extended x = a + 1, y = b + 1, sum = x + y;
  const auto logOfShare = [&](Extended part) { return (2 * part - 1) / 2 * std::log(2 * half * (part / sum)); };
  const Extended ratios = stirlingRatio(x) * stirlingRatio(y) / stirlingRatio(sum);
  const Extended rest = ratios * std::sqrt(2 * std::numbers::pi_v<Extended> / sum);
  return std::exp(logOfShare(x) + logOfShare(y) + std::log(rest) - std::log(unit));
}

}  // namespace

double jacobiMass(double alpha, double beta, double low, double high, double unit) {
  const Extended width = static_cast<Extended>(high) - low;
  const Extended half =
      std::isfinite(width) ? width / 2 : static_cast<Extended>(high) / 2 - static_cast<Extended>(low) / 2;
  return static_cast<double>(betaIntegral(alpha, beta, half, unit));
}

Recurrence jacobiRecurrence(size_t n, double alpha, double beta, double origin) {
  const Extended a = alpha, b = beta;
  // The first entry of each kind has a factor cancelled that may be 0/0.
  const auto diagonal = [&](Extended k) {
    const Extended s = 2 * k + a + b;
    return (b - a) / (s + 2) * (k == 0 ? 1 : (a + b) / s) - origin;
  };
  const auto coupling = [&](Extended k) {
    const Extended s = 2 * k + a + b;
    return 4 * k * (k + a) * (k + b) / (s * s * (s + 1)) * (k == 1 ? 1 : (k + a + b) / (s - 1));
  };
  return tabulate(n, betaIntegral(a, b, 1, 1), diagonal, coupling);
}

Recurrence laguerreRecurrence(size_t n, double alpha) {
  const Extended a = alpha;
  return tabulate(
      n, std::tgamma(a + 1), [&](Extended k) { return 2 * k + a + 1; }, [&](Extended k) { return k * (k + a); });
}

Recurrence hermiteRecurrence(size_t n) {
  return tabulate(
      n, std::sqrt(std::numbers::pi_v<Extended>), [](Extended) { return 0; }, [](Extended k) { return k / 2; });
}

}  // namespace fmm
