// Elementary functions of normal numbers, each with only as many steps as a precision needs. The bounds on their errors
// leave out the rounding of doubles. That of floats is in them, together with that of the sums which they go into.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <complex>
#include <numbers>

#include "base/economise.hpp"
#include "base/precision.hpp"
#include "base/simd.hpp"

namespace fmm::FMM_SIMD {

/// The layout of the numbers in a vector.
template <class V>
struct Format {
  using Word = std::conditional_t<sizeof(RealOf<V>) == 4, uint32_t, uint64_t>;
  using Limits = std::numeric_limits<RealOf<V>>;

  static constexpr int mantissa = Limits::digits - 1, bias = Limits::max_exponent - 1, sign = 8 * sizeof(Word) - 1;
  /// The lowest bit of the exponent.
  static constexpr Word octave = Word{1} << mantissa;
  static constexpr Word bitsOf(double value) { return std::bit_cast<Word>(static_cast<RealOf<V>>(value)); }
  /// Adding this rounds a number to an integer, which then stands in the lowest bits.
  static constexpr double roundingShift = 1.5 * octave;
};
inline constexpr double roundingShift = Format<Vec>::roundingShift;

/// What rounding adds to the relative error of a distance, as measured in the sums of 1/r.
inline constexpr ByPrecision<double> distanceRounding{1.5e-7, 1.5e-7};

#if defined(__AVX512F__)
inline constexpr double rootEstimateError = 0x1p-14;
template <Precision>
FMM_INLINE SingleVec estimateInverseRoot(SingleVec x) {
  return SingleVec::Raw{_mm512_maskz_rsqrt14_ps(0xffff, x.raw)};
}
template <Precision>
FMM_INLINE Vec estimateInverseRoot(Vec x) {
  return _mm512_maskz_rsqrt14_pd(255, x);
}
#elif defined(__AVX2__)
inline constexpr double rootEstimateError = 1.5 * 0x1p-12;
template <Precision>
FMM_INLINE SingleVec estimateInverseRoot(SingleVec x) {
  return SingleVec::Raw{_mm256_rsqrt_ps(x.raw)};
}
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
template <Precision, class V>
FMM_INLINE V estimateInverseRoot(V x) {
  RealOf<V> roots[lanesOf<V>];
  FMM_UNROLL for (int lane = 0; lane < lanesOf<V>; ++lane) roots[lane] = std::sqrt(x[lane]);
  return 1 / load(roots);
}
#endif

/// (1 - 2e)^(-1/2) = Σ rootSeries[k]·e^k.
inline constexpr double rootSeries[] = {1, 1, 1.5, 2.5, 4.375, 7.875};

constexpr int rootCorrections(Precision precision) {
  if (rootEstimateError == 0) return 0;
  return precision == Precision::full && rootEstimateError > 0x1p-14 ? 4 : correctionSteps[precision];
}

/// A bound on the relative error of inverseRoot.
constexpr double inverseRootError(Precision precision) {
  double error = rootSeries[rootCorrections(precision) + 1];
  for (int k = 0; k <= rootCorrections(precision); ++k) error *= rootEstimateError;
  // What is left of the estimate is of the size of a float's rounding, and was measured with it.
  return precision == Precision::single ? distanceRounding[precision] : error + distanceRounding[precision];
}

/// With y an estimate and e = (1 - x·y²)/2, the root is y·(1 - 2e)^(-1/2). One term of the series is Newton's step.
template <Precision P, class V>
FMM_INLINE V inverseRoot(V x) {
  constexpr int terms = rootCorrections(P);
  const V y = estimateInverseRoot<P>(x);
  if constexpr (terms == 0) {
    return y;
  } else {
    const V halfY = fromBits(bitsOf(y) - Format<V>::octave);  // On the exponent: the multipliers are the bottleneck.
    const V e = 0.5 - (x * y) * halfY;
    V series = broadcast<V>(rootSeries[terms]);
    FMM_UNROLL for (int k = terms - 1; k > 0; --k) series = series * e + rootSeries[k];
    return y + y * (series * e);
  }
}

/// A bound on the relative error of reciprocal, for the square of a distance.
constexpr double reciprocalError(Precision precision) {
  constexpr ByPrecision<double> errors{0x1p-14, 0x1p-28, 0x1p-28, 0x1p-56, 0x1p-56};
  return (thisIsa == Isa::avx512 ? errors[precision] : 0) + distanceRounding[precision];
}

template <Precision P, class V>
FMM_INLINE V reciprocal(V x) {
#if defined(__AVX512F__)
  V y;
  if constexpr (std::is_same_v<V, Vec>) {
    y = _mm512_maskz_rcp14_pd(255, x);
  } else {
    y.raw = _mm512_maskz_rcp14_ps(0xffff, x.raw);
  }
  for (int step = 0; step < std::min(correctionSteps[P], 2); ++step) y += y * (1 - x * y);
  return y;
#else
  return 1 / x;
#endif
}

template <size_t Terms, class V>
FMM_INLINE V polynomial(const std::array<double, Terms>& coefficients, V x) {
  V sum = broadcast<V>(coefficients[Terms - 1]);
  FMM_UNROLL for (int i = Terms - 2; i >= 0; --i) sum = sum * x + coefficients[i];
  return sum;
}

/// A bound on the absolute error of halfLog.
constexpr double halfLogError(Precision precision) {
  return ByPrecision<double>{4e-6, 6e-8, 2e-10, 8e-13, 1e-18}[precision];
}

/// log(x·2^shift)/2. With x = m·2^k and √½ <= m < √2, log m = 2·atanh((m - 1)/(m + 1)).
template <Precision P, class V>
FMM_INLINE V halfLog(V x, double shift) {
  // atanh(s)/s = Σ s^2k/(2k + 1).
  constexpr double largest = 3 - 2 * std::numbers::sqrt2;
  constexpr int terms = ByPrecision<int>{2, 3, 4, 5, 8}[P];
  constexpr auto series = economise<terms>([](int k) { return 1.0 / (2 * k + 1); }, 0, largest * largest);
  using F = Format<V>;
  constexpr auto rootHalf = F::bitsOf(std::numbers::sqrt2 / 2), one = F::bitsOf(1), whole = F::bitsOf(F::octave);
  const auto raised = bitsOf(x) + (one - rootHalf);
  const V m = fromBits((raised & (F::octave - 1)) + rootHalf);
  const V k = fromBits(raised >> F::mantissa | whole) - (double{F::octave + F::bias} - shift);
  const V s = (m - 1) / (m + 1);
  return s * polynomial(series, s * s) + k * (std::numbers::ln2 / 2);
}

/// A bound on the relative error of exp2. With floats, the rounding of x is most of it.
constexpr double exp2Error(Precision precision) {
  return ByPrecision<double>{5e-6, 1e-6, 3e-9, 2e-12, 1e-17}[precision];
}

/// 2^x, which must not overflow. It is 0 below x = -1020, since subnormal numbers are slow. For floats it is 0 below
/// -64, so that its products stay in range too.
template <Precision P, class V>
FMM_INLINE V exp2(V x) {
  constexpr int terms = ByPrecision<int>{5, 6, 7, 9, 12}[P];
  constexpr auto series = economise<terms>([](int k) { return exponentialTerm(std::numbers::ln2, k); }, -0.5, 0.5);
  using F = Format<V>;
  const V shifted = x + F::roundingShift;
  const V power =
      fromBits(bitsOf(polynomial(series, x - (shifted - F::roundingShift))) + (bitsOf(shifted) << F::mantissa));
  return select(x > (std::is_same_v<V, Vec> ? -1020.0 : -64.0), power, V{});
}

/// A bound on the absolute error of halfTurns.
constexpr double halfTurnsError(Precision precision) {
  return ByPrecision<double>{8e-6, 2e-7, 5e-8, 8e-13, 1e-17}[precision];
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

/// size·e^(iπx) for |x| < 2^51, or 2^22 with floats.
template <Precision P, class V>
FMM_INLINE ComplexOf<V> halfTurns(V x, V size) {
  constexpr int terms = ByPrecision<int>{4, 5, 5, 7, 9}[P];
  constexpr auto cosine =
      economise<terms>([](int k) { return (1 - k % 2 * 2) * exponentialTerm(std::numbers::pi, 2 * k); }, 0, 0.25);
  constexpr auto sine =
      economise<terms>([](int k) { return (1 - k % 2 * 2) * exponentialTerm(std::numbers::pi, 2 * k + 1); }, 0, 0.25);
  using F = Format<V>;
  const V shifted = x + F::roundingShift, rest = x - (shifted - F::roundingShift), square = rest * rest;
  const V signedSize = fromBits(bitsOf(size) ^ bitsOf(shifted) << F::sign);
  return {signedSize * polynomial(cosine, square), signedSize * rest * polynomial(sine, square)};
}

}  // namespace fmm::FMM_SIMD
