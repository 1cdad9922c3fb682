#pragma once

#include <algorithm>
#include <cmath>

namespace fmm {

/// The Gaussian's σ in the engine's units, kept where 1/σ² is in range.
struct GaussianWidth {
  GaussianWidth(double given, int lengthExponent)
      : halvings(std::max(std::ilogb(given) - lengthExponent - 64, 0)),
        sigma(std::max(std::ldexp(given, -lengthExponent - halvings), 1e-152)) {}

  /// From 2^64 on, the kernel is 1 and its gradient is (y - x)/σ², to every digit. So a wider σ is halved this often,
  /// and the gradient is quartered as often on its way out.
  int halvings;
  /// At the lower bound, every term between distinct points is 0 anyway.
  double sigma;
};

}  // namespace fmm
