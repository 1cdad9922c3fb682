// Kernels that are a function f of the distance. With f₀ = f and fₖ₊₁ = fₖ'/r, and d = x - y:
//
//   ∂a f = f₁·da      ∂a∂b f = f₂·da·db + f₁·δab      ∂a∂b∂c f = f₃·da·db·dc + f₂·(δab·dc + δac·db + δbc·da)
//
// A profile gives the fₖ from r². The compiler drops those that nobody reads.
#pragma once

#include "base/simd_math.hpp"
#include "kernels/derivatives.hpp"

namespace fmm::FMM_SIMD {

struct RadialFactors {
  Vec f[4];
};

struct InverseDistance {
  explicit InverseDistance(int /*lengthExponent*/) {}

  static constexpr double error(int order, Precision precision) {
    return (2 * order + 1) * inverseRootError(precision);
  }

  template <Precision P>
  FMM_INLINE RadialFactors at(Vec squaredDistance) const {
    const Vec inverse = inverseRoot<P>(squaredDistance), inverseSquare = inverse * inverse;
    const Vec f1 = -inverse * inverseSquare, f2 = -3 * f1 * inverseSquare;
    return {inverse, f1, f2, -5 * f2 * inverseSquare};
  }
};

struct LogDistance {
  explicit LogDistance(int lengthExponent) : squareExponent(2 * lengthExponent) {}

  static constexpr double error(int order, Precision precision) {
    // In a small domain around r = 1 the logarithm itself is small.
    const double logError = 8 * halfLogError(precision), derivativeError = 2 * order * reciprocalError(precision);
    return logError > derivativeError ? logError : derivativeError;
  }

  template <Precision P>
  FMM_INLINE RadialFactors at(Vec squaredDistance) const {
    const Vec f1 = reciprocal<P>(squaredDistance), f2 = -2 * f1 * f1;
    return {halfLog<P>(squaredDistance, squareExponent), f1, f2, -4 * f2 * f1};
  }

  double squareExponent;
};

/// All derivatives up to `Order`, in the order of derivatives.hpp.
template <int Order, int Dim>
FMM_INLINE void radialDerivatives(const RadialFactors& factors, const Vec (&d)[Dim], Vec* out) {
  const auto& f = factors.f;
  *out++ = f[0];
  if constexpr (Order >= 1) {
    FMM_UNROLL for (int a = 0; a < Dim; ++a)* out++ = f[1] * d[a];
  }
  if constexpr (Order >= 2) {
    FMM_UNROLL for (int a = 0; a < Dim; ++a) {
      FMM_UNROLL for (int b = a; b < Dim; ++b)* out++ = a == b ? f[2] * d[a] * d[b] + f[1] : f[2] * d[a] * d[b];
    }
  }
  if constexpr (Order >= 3) {
    unrolled<derivativesBelow(4, Dim) - derivativesBelow(3, Dim)>([&](auto i) {
      constexpr auto axes = derivativeAt(derivativesBelow(3, Dim) + i, Dim).axes;
      constexpr int a = axes[0], b = axes[1], c = axes[2];
      out[i] = f[3] * d[a] * d[b] * d[c];
      if (a == b) out[i] += f[2] * d[c];
      if (a == c) out[i] += f[2] * d[b];
      if (b == c) out[i] += f[2] * d[a];
    });
  }
}

}  // namespace fmm::FMM_SIMD
