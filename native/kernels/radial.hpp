// Kernels that are a function f of the distance. With f₀ = f and fₖ₊₁ = fₖ'/r, and d = x - y:
//
//   ∂a f = f₁·da      ∂a∂b f = f₂·da·db + f₁·δab      ∂a∂b∂c f = f₃·da·db·dc + f₂·(δab·dc + δac·db + δbc·da)
//
// A profile is made from a ScaledPotential, and has
//
//   at<Precision>(r²)          the fₖ that its derivatives need. The compiler drops those that nobody reads.
//   error(order, precision)    a bound on the relative error of a derivative of that order, apart from rounding
//   atZero                     if f(0) counts. Otherwise coincident points add nothing.
//   mend(k, r², fₖ)            if at() may give NaN where it has no quick answer: fₖ with those lanes filled in
#pragma once

#include "base/simd_math.hpp"
#include "kernels/derivatives.hpp"

namespace fmm::FMM_SIMD {

struct RadialFactors {
  static constexpr int components = 1;
  Vec f[4];

  FMM_INLINE RadialFactors& component(int /*index*/) { return *this; }
};

struct ComplexFactors {
  static constexpr int components = 2;
  RadialFactors real, imaginary;

  FMM_INLINE RadialFactors& component(int index) { return index == 0 ? real : imaginary; }
};

template <class Profile>
concept FiniteAtZero = requires(Profile profile) {
  profile.atZero;
};

template <class Profile>
concept Patchy = requires {
  &Profile::mend;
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
