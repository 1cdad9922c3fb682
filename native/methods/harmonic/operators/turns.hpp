// Turns and changes of scale that need no table for each angle, on a batch of expansions.
#pragma once

#include "methods/harmonic/operators/rotation.hpp"
#include "methods/harmonic/operators/small_product.hpp"

namespace fmm::FMM_SIMD {

/// Multiplies the coefficients of degree n by factor·ratioⁿ.
template <int Dim>
void scaleByDegree(Batch* c, int degree, Batch factor, const Batch ratio) {
  for (int n = 0, j = 0; n <= degree; ++n, factor = factor * ratio) {
    for (; j < termCount(Dim, n); ++j) c[j] = c[j] * factor;
  }
}

/// Turns solid harmonics about the z axis, so that the direction (cosine, sine) becomes the x axis.
inline void turnAboutZ(Batch* c, int degree, const Batch cosine, const Batch sine) {
  Batch real = cosine, imaginary = sine;
  for (int m = 1; m <= degree; ++m) {
    for (int n = m; n <= degree; ++n) multiplyConjugate(c[cosineIndex(n, m)], c[sineIndex(n, m)], real, imaginary);
    multiplyComplex(real, imaginary, cosine, sine);
  }
}

/// Applies either table of a QuarterTurn.
inline void turnAQuarter(const std::vector<double>& table, int degree, const Batch* from, Batch* to) {
  const double* entry = table.data();
  for (int n = 0; n <= degree; ++n) {
    const Batch* const zonal = from + cosineIndex(n, 0);
    for (int m = -n; m <= n; ++m) {
      const auto [first, last] = QuarterTurn::columnsOf(n, m);
      Batch sum = Batch::all(0);
      for (int k = first; k <= last; k += 2) sum += zonal[k] * *entry++;
      *to++ = sum;
    }
  }
}

}  // namespace fmm::FMM_SIMD
