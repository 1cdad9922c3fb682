// Elementary functions of normal numbers, each with only as many steps as a precision needs.
#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include "base/economise.hpp"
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

template <size_t Terms>
FMM_INLINE Vec polynomial(const std::array<double, Terms>& coefficients, Vec x) {
  Vec sum = broadcast(coefficients[Terms - 1]);
  FMM_UNROLL for (int i = Terms - 2; i >= 0; --i) sum = sum * x + coefficients[i];
  return sum;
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
  // atanh(s)/s = Σ s^2k/(2k + 1).
  constexpr double largest = 3 - 2 * std::numbers::sqrt2;
  constexpr auto series =
      economise<logTerms[static_cast<int>(P)]>([](int k) { return 1.0 / (2 * k + 1); }, 0, largest * largest);
  constexpr uint64_t rootHalf = 0x3fe6a09e667f3bcd, one = 0x3ff0000000000000, twoTo52 = 0x4330000000000000;
  const Bits raised = bitsOf(x) + (one - rootHalf);
  const Vec m = fromBits((raised & ((uint64_t{1} << 52) - 1)) + rootHalf);
  const Vec k = fromBits(raised >> 52 | twoTo52) - (0x1p52 + 1023 - shift);
  const Vec s = (m - 1) / (m + 1);
  return s * polynomial(series, s * s) + k * (std::numbers::ln2 / 2);
}

/// Adding this rounds a number to an integer, which then stands in the lowest bits.
inline constexpr double roundingShift = 0x1.8p52;

/// A bound on the relative error of exp2, apart from rounding.
constexpr double exp2Error(Precision precision) {
  constexpr double errors[] = {4e-6, 3e-9, 2e-12, 1e-17};
  return errors[static_cast<int>(precision)];
}

/// 2^x for x < 1023. Below x = -1020 it is 0, since subnormal numbers are slow.
template <Precision P>
FMM_INLINE Vec exp2(Vec x) {
  constexpr int terms[] = {5, 7, 9, 12};
  constexpr auto series =
      economise<terms[static_cast<int>(P)]>([](int k) { return exponentialTerm(std::numbers::ln2, k); }, -0.5, 0.5);
  const Vec shifted = x + roundingShift;
  const Vec power = fromBits(bitsOf(polynomial(series, x - (shifted - roundingShift))) + (bitsOf(shifted) << 52));
  return x > -1020 ? power : 0;
}

/// A bound on the absolute error of halfTurns, apart from rounding.
constexpr double halfTurnsError(Precision precision) {
  constexpr double errors[] = {8e-6, 5e-8, 8e-13, 1e-17};
  return errors[static_cast<int>(precision)];
}

template <class V>
struct ComplexOf {
  V real, imaginary;

  FMM_INLINE void operator+=(const ComplexOf& b) { *this = *this + b; }
  FMM_INLINE void operator-=(const ComplexOf& b) { *this = *this - b; }
  FMM_INLINE ComplexOf operator+(const ComplexOf& b) const { return {real + b.real, imaginary + b.imaginary}; }
  FMM_INLINE ComplexOf operator-(const ComplexOf& b) const { return {real - b.real, imaginary - b.imaginary}; }
  FMM_INLINE ComplexOf operator*(V b) const { return {real * b, imaginary * b}; }
  FMM_INLINE ComplexOf operator*(double b) const { return {real * b, imaginary * b}; }
  FMM_INLINE ComplexOf operator*(const ComplexOf& b) const {
    return {real * b.real - imaginary * b.imaginary, real * b.imaginary + imaginary * b.real};
  }
  FMM_INLINE ComplexOf operator*(std::complex<double> b) const {
    return {real * b.real() - imaginary * b.imag(), real * b.imag() + imaginary * b.real()};
  }
};
using ComplexVec = ComplexOf<Vec>;

/// size·e^(iπx) for |x| < 2^51.
template <Precision P>
FMM_INLINE ComplexVec halfTurns(Vec x, Vec size) {
  constexpr int terms = std::array{4, 5, 7, 9}[static_cast<int>(P)];
  constexpr auto cosine =
      economise<terms>([](int k) { return (1 - k % 2 * 2) * exponentialTerm(std::numbers::pi, 2 * k); }, 0, 0.25);
  constexpr auto sine =
      economise<terms>([](int k) { return (1 - k % 2 * 2) * exponentialTerm(std::numbers::pi, 2 * k + 1); }, 0, 0.25);
  const Vec shifted = x + roundingShift, rest = x - (shifted - roundingShift), square = rest * rest;
  const Vec signedSize = fromBits(bitsOf(size) ^ bitsOf(shifted) << 63);
  return {signedSize * polynomial(cosine, square), signedSize * rest * polynomial(sine, square)};
}

}  // namespace fmm::FMM_SIMD
