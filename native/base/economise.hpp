#pragma once

#include <array>

namespace fmm {

/// Shortens the power series Σ taylor(k)·xᵏ to `Terms` terms on low <= x <= high. Each higher power is traded for a
/// Chebyshev polynomial, whose size on that interval is all the error that the trade adds.
template <int Terms, class Taylor>
constexpr std::array<double, Terms> economise(Taylor taylor, double low, double high) {
  constexpr int length = Terms + 10;
  // The monic Chebyshev polynomials of the interval, by their three-term recurrence.
  const double centre = (low + high) / 2, quarter = (high - low) / 4;
  double monic[length][length]{{1}};
  for (int n = 1; n < length; ++n) {
    for (int k = 0; k <= n; ++k) {
      monic[n][k] = (k > 0 ? monic[n - 1][k - 1] : 0) - centre * monic[n - 1][k];
      if (n > 1) monic[n][k] -= (n == 2 ? 2 : 1) * quarter * quarter * monic[n - 2][k];
    }
  }
  double series[length]{};
  for (int k = 0; k < length; ++k) series[k] = taylor(k);
  for (int n = length - 1; n >= Terms; --n) {
    for (int k = 0; k < n; ++k) series[k] -= series[n] * monic[n][k];
  }
  std::array<double, Terms> kept{};
  for (int k = 0; k < Terms; ++k) kept[k] = series[k];
  return kept;
}

/// xⁿ/n!
constexpr double exponentialTerm(double x, int n) {
  double term = 1;
  for (int k = 1; k <= n; ++k) term = term * x / k;
  return term;
}

}  // namespace fmm
