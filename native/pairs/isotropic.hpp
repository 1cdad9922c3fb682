// What kernels from vectors to vectors share, if they prefer no direction.
#pragma once

#include "pairs/kernel.hpp"
#include "pairs/term.hpp"

namespace fmm::FMM_SIMD {

/// Adds A·q + B·s·(s·q) and its gradient. The factors are A, B, A'/r and B'/r.
template <int Dim, class V>
FMM_INLINE void addIsotropic(const Factors<V>& f, const V* s, const V* q, auto u) {
  const V projection = dot<Dim>(s, q), along = f[1] * projection;
  FMM_UNROLL for (int a = 0; a < Dim; ++a) {
    u[a] += f[0] * q[a];
    u[a] += along * s[a];
    const V radial = f[2] * q[a] + f[3] * projection * s[a];
    FMM_UNROLL for (int b = 0; b < Dim; ++b) {
      u.slope(a, b) += radial * s[b];
      u.slope(a, b) += f[1] * s[a] * q[b];
    }
    u.slope(a, a) += along;
  }
}

/// The Stokeslet in 3-D is (I∇² - ∇∇) r. These are its factors, and its Fourier transform times `scale`.
inline std::array<double, 4> smoothStokesFactors(const Potentials& potentials) {
  const auto &h = potentials.harmonic, &b = potentials.biharmonic;
  return {2 * h[0] - b[1], -b[2], 2 * h[1] - b[2], -b[3]};
}
inline void addStokesWave(double scale, const double* k, const double* q, double* u) {
  const double along = dot<3>(k, q) / dot<3>(k, k);
  for (int a = 0; a < 3; ++a) u[a] += 2 * scale * (q[a] - along * k[a]);
}

/// If A and B are multiples of Laplace's kernel and its slope. The products are timed in 3-D.
inline PairCost isotropicCost(Quantities quantities, Precision precision) {
  const bool inSpace = quantities.dim == 3;
  return {(inSpace ? 0.1 : 0.35) + 0.04 * correctionSteps[precision], (inSpace ? 0.28 : 0.15) * quantities.fields()};
}

/// The form of Papkovich and Neuber, as a map at the targets: own·φ + shared·(∇ψ - Σⱼ xⱼ·∇φⱼ). The sums are the
/// harmonic vector φ and then its moment ψ, each with its gradient.
template <int Dim, class V>
FMM_INLINE void addPapkovichNeuber(double own, double shared, const V* x, const auto& sums, V* u) {
  for (int a = 0; a < Dim; ++a) {
    V slope = sums[Dim][1 + a];
    for (int j = 0; j < Dim; ++j) slope -= x[j] * sums[j][1 + a];
    u[a] += own * sums[a][0] + shared * slope;
  }
}

/// The map at the sources that gives each of those sums its charge: φⱼ has qⱼ, and ψ has y·q.
template <int Dim, class V>
FMM_INLINE void setChargesAndMoment(const V* y, const V* q, auto& strengths) {
  for (int j = 0; j < Dim; ++j) strengths[j][0] = q[j];
  strengths[Dim][0] = dot<Dim>(y, q);
}

}  // namespace fmm::FMM_SIMD
