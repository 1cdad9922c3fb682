#include "methods/gauss/operators/hermite.hpp"

#include <cmath>
#include <limits>

namespace fmm {
namespace {

/// By Cramér's inequality, the terms of total degree k add up to at most 1.09·(2·radius)ᵏ/√k!.
int seriesLength(Extended radius, int terms) {
  int length = 0;
  for (Extended bound = 1; length < terms + 2 || bound > 1e-20;) bound *= 2 * radius / std::sqrt(Extended(++length));
  return length;
}

/// Row k holds the Chebyshev coefficients of (radius·t)ᵏ/k!, by t·Tₙ = (Tₙ₊₁ + T|ₙ₋₁|)/2.
std::vector<std::vector<Extended>> economisedPowers(Extended radius, int length) {
  std::vector<std::vector<Extended>> powers(length, std::vector<Extended>(length));
  powers[0][0] = 1;
  for (int k = 1; k < length; ++k) {
    for (int n = (k - 1) % 2; n < k; n += 2) {
      const Extended half = powers[k - 1][n] * radius / (2 * k);
      powers[k][n + 1] += half;
      powers[k][std::abs(n - 1)] += half;
    }
  }
  return powers;
}

}  // namespace

std::vector<Extended> hermiteFunctions(Extended u, int count) {
  std::vector<Extended> h(count, std::exp(-u * u / 2));
  for (int n = 1; n < count; ++n) h[n] = u * h[n - 1] - (n > 1 ? (n - 1) * h[n - 2] : 0);
  return h;
}

std::vector<double> hermiteToTaylor(Extended distance, Extended radius, int terms) {
  // Each factor has its own `terms`, so that even the last entry is right in its leading digits.
  const int length = seriesLength(radius, 2 * terms);
  const std::vector<Extended> h = hermiteFunctions(distance, length);
  const auto powers = economisedPowers(radius, length);
  std::vector<double> matrix;
  std::vector<Extended> taylor(length);
  for (int n = 0; n < terms; ++n) {
    for (int j = 0; j < length; ++j) {
      Extended sum = 0;
      for (int k = n; j + k < length; k += 2) sum += h[j + k] * powers[k][n];
      taylor[j] = j % 2 ? -sum : sum;
    }
    for (int m = 0; m < terms; ++m) {
      Extended sum = 0;
      for (int j = m; j < length; j += 2) sum += taylor[j] * powers[j][m];
      matrix.push_back(static_cast<double>(sum));
    }
  }
  return matrix;
}

double truncationError(double radius, int terms) {
  // g is the mean of plane waves e^(iku) over normal k. A wave's coefficient n is 2·Jₙ(k·radius), and Jₙ(x) is close to
  // (x/2)ⁿ/n!·e^(-x²/4(n + 1)).
  const double n = terms;
  return 2 * std::pow(radius / std::sqrt(8.0), n) / std::tgamma(n / 2 + 1) *
         std::pow(1 + radius * radius / (2 * n + 2), -(n + 1) / 2);
}

double translationRounding(double radius) {
  return std::exp(2 * radius * radius) * static_cast<double>(std::numeric_limits<Extended>::epsilon());
}

}  // namespace fmm
