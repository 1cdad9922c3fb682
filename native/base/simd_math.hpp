// Elementary functions of positive normal numbers, each with only as many steps as a precision needs.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

#include "base/precision.hpp"
#include "base/simd.hpp"

namespace fmm::FMM_SIMD {

#if defined(__AVX512F__)
inline constexpr double rootEstimateError = 0x1p-14;
template <Precision>
FMM_INLINE Vec estimateInverseRoot(Vec x) {
  return _mm512_maskz_rsqrt14_pd(255, x);
}
#elif defined(__AVX2__)
inline constexpr double rootEstimateError = 1.5 * 0x1p-12;
/// Only single precision has an estimate. Three bits to the left, a double's upper half reads as a float, once its
/// exponent is brought into a float's range: by a fixed power of four, or for any x by the power of four in x itself.
template <Precision P>
FMM_INLINE Vec estimateInverseRoot(Vec x) {
  const auto estimate = [](Bits single) {
    return reinterpret_cast<Bits>(_mm256_rsqrt_ps(reinterpret_cast<__m256>(single))) >> 3;
  };
  const Bits bits = bitsOf(x);
  if constexpr (P < Precision::full) {
    // x·2^116 goes in, and the result is multiplied by 2^58.
    return fromBits(estimate((bits << 3) - (uint64_t{1023 - 127 - 116} << 55)) + (uint64_t{1023 - 127 + 58} << 52));
  }
  const Bits mantissa = (bits << 3 & 0x00ffffffffffffff) | 0x3f00000000000000;
  return fromBits(estimate(mantissa) + (0x57f0000000000000 - (bits >> 1 & 0x3ff0000000000000)));
}
#else
inline constexpr double rootEstimateError = 0;
template <Precision>
FMM_INLINE Vec estimateInverseRoot(Vec x) {
  for (int lane = 0; lane < lanes; ++lane) x[lane] = std::sqrt(x[lane]);
  return 1 / x;
}
#endif

/// (1 - 2e)^(-1/2) = Σ rootSeries[k]·e^k.
inline constexpr double rootSeries[] = {1, 1, 1.5, 2.5, 4.375, 7.875};

constexpr int rootCorrections(Precision precision) {
  if (rootEstimateError == 0) return 0;
  return precision == Precision::full && rootEstimateError > 0x1p-14 ? 4 : static_cast<int>(precision);
}

/// A bound on the relative error of inverseRoot, apart from rounding.
constexpr double inverseRootError(Precision precision) {
  double error = rootSeries[rootCorrections(precision) + 1];
  for (int k = 0; k <= rootCorrections(precision); ++k) error *= rootEstimateError;
  return error;
}

/// With y an estimate and e = (1 - x·y²)/2, the root is y·(1 - 2e)^(-1/2). One term of the series is Newton's step.
template <Precision P>
FMM_INLINE Vec inverseRoot(Vec x) {
  constexpr int terms = rootCorrections(P);
  const Vec y = estimateInverseRoot<P>(x);
  if constexpr (terms == 0) {
    return y;
  } else {
    const Vec halfY =
        fromBits(bitsOf(y) - (uint64_t{1} << 52));  // On the exponent: the multipliers are the bottleneck.
    const Vec e = 0.5 - (x * y) * halfY;
    Vec series = broadcast(rootSeries[terms]);
    FMM_UNROLL for (int k = terms - 1; k > 0; --k) series = series * e + rootSeries[k];
    return y + y * (series * e);
  }
}

constexpr int reciprocalSteps(Precision precision) {
  return precision >= Precision::high ? 2 : static_cast<int>(precision);
}

/// A bound on the relative error of reciprocal, apart from rounding.
constexpr double reciprocalError(Precision precision) {
  constexpr double errors[] = {0x1p-14, 0x1p-28, 0x1p-56};
  return thisIsa == Isa::avx512 ? errors[reciprocalSteps(precision)] : 0;
}

template <Precision P>
FMM_INLINE Vec reciprocal(Vec x) {
#if defined(__AVX512F__)
  Vec y = _mm512_maskz_rcp14_pd(255, x);
  for (int step = 0; step < reciprocalSteps(P); ++step) y += y * (1 - x * y);
  return y;
#else
  return 1 / x;
#endif
}

/// atanh(s)/s = Σ t^k/(2k+1) with t = s², economised to `Terms` terms on 0 <= t <= (3 - 2√2)²: each higher power
/// is traded for a shifted Chebyshev polynomial, whose size on that interval is all the error that the trade adds.
template <int Terms>
constexpr std::array<double, Terms> atanhSeries() {
  constexpr int taylorTerms = 14;
  constexpr double width = (3 - 2 * std::numbers::sqrt2) * (3 - 2 * std::numbers::sqrt2);
  double series[taylorTerms]{};
  for (int k = 0; k < taylorTerms; ++k) series[k] = 1.0 / (2 * k + 1);
  for (int n = taylorTerms - 1; n >= Terms; --n) {
    double coefficient = series[n];
    for (int k = n; k > 0; --k) {
      coefficient *= -width * k * (2 * k - 1) / (2.0 * (n + k - 1) * (n - k + 1));
      series[k - 1] -= coefficient;
    }
  }
  std::array<double, Terms> kept{};
  for (int k = 0; k < Terms; ++k) kept[k] = series[k];
  return kept;
}

inline constexpr int logTerms[] = {2, 4, 5, 8};

/// A bound on the absolute error of halfLog, apart from rounding.
constexpr double halfLogError(Precision precision) {
  constexpr double errors[] = {4e-6, 2e-10, 8e-13, 1e-18};
  return errors[static_cast<int>(precision)];
}

/// log(x·2^shift)/2. With x = m·2^k and √½ <= m < √2, log m = 2·atanh((m - 1)/(m + 1)).
template <Precision P>
FMM_INLINE Vec halfLog(Vec x, double shift) {
  constexpr int terms = logTerms[static_cast<int>(P)];
  constexpr std::array<double, terms> coefficients = atanhSeries<terms>();
  constexpr uint64_t rootHalf = 0x3fe6a09e667f3bcd, one = 0x3ff0000000000000, twoTo52 = 0x4330000000000000;
  const Bits raised = bitsOf(x) + (one - rootHalf);
  const Vec m = fromBits((raised & ((uint64_t{1} << 52) - 1)) + rootHalf);
  const Vec k = fromBits(raised >> 52 | twoTo52) - (0x1p52 + 1023 - shift);
  const Vec s = (m - 1) / (m + 1), t = s * s;
  Vec series = broadcast(coefficients[terms - 1]);
  FMM_UNROLL for (int i = terms - 2; i >= 0; --i) series = series * t + coefficients[i];
  return s * series + k * (std::numbers::ln2 / 2);
}

}  // namespace fmm::FMM_SIMD
