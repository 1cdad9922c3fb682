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

/// 2^(a + b + 1) Γ(a + 1) Γ(b + 1) / Γ(a + b + 2).
Wide jacobiMass(Wide a, Wide b) {
  if (a + b < 160) return std::exp2(a + b + 1) * (std::tgamma(a + 1) / std::tgamma(a + b + 2)) * std::tgamma(b + 1);
  return std::exp((a + b + 1) * std::numbers::ln2_v<Wide> + std::lgamma(a + 1) + std::lgamma(b + 1) -
                  std::lgamma(a + b + 2));
}

}  // namespace

Recurrence jacobiRecurrence(size_t n, double alpha, double beta) {
  const Wide a = alpha, b = beta;
  // The first entry of each kind has a factor cancelled that may be 0/0.
  const auto diagonal = [&](Wide k) {
    const Wide s = 2 * k + a + b;
    return (b - a) / (s + 2) * (k == 0 ? 1 : (a + b) / s);
  };
  const auto coupling = [&](Wide k) {
    const Wide s = 2 * k + a + b;
    return 4 * k * (k + a) * (k + b) / (s * s * (s + 1)) * (k == 1 ? 1 : (k + a + b) / (s - 1));
  };
  return tabulate(n, jacobiMass(a, b), diagonal, coupling);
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
