// The series of bessel.hpp at z = κ·r, for a vector of r².
#pragma once

#include "base/bessel.hpp"
#include "base/simd_math.hpp"

namespace fmm::FMM_SIMD {

/// A bound on the relative error of BesselK. At |z| = 2, the power series cancels twentyfold.
constexpr double besselError(Precision precision) {
  return BesselRay::seriesErrors[precision] + 32 * halfLogError(precision) + exp2Error(precision) +
         halfTurnsError(precision);
}

class BesselK {
 public:
  /// κ = given·2^exponent, which need not be in the range of a double. It is not 0, and its real part is not negative.
  BesselK(std::complex<double> given, int exponent) : ray_(BesselRay::at(std::arg(given))) {
    const int own = std::ilogb(std::max(given.real(), std::abs(given.imag())));
    const std::complex<double> mantissa(std::scalbn(given.real(), -own), std::scalbn(given.imag(), -own));
    // Beyond the bound, every value is 0, or has a phase that a plan refuses.
    exponent = std::min(exponent + own, 500);
    kappa_ = mantissa * std::ldexp(1.0, exponent);
    mantissa_ = std::norm(mantissa);
    shift_ = 2 * exponent - 2;
    scale_ = std::ldexp(mantissa_, 2 * exponent - 2);
  }

  std::complex<double> kappa() const { return kappa_; }

  /// K₀(z) for Nu = 0, and z·K₁(z) for Nu = 1. One copy serves all loops.
  template <int Nu, Precision P, class V>
  [[gnu::noinline, gnu::pure]] ComplexOf<V> at(V square) const {
    const V x = square * scale_, one = broadcast<V>(1);
    if (!anyBelow(one, x)) return near<Nu, P>(square, x);
    const ComplexOf<V> outer = far<Nu, P>(square, select(x > 1, x, one));
    if (!anyBelow(x, one)) return outer;
    const ComplexOf<V> inner = near<Nu, P>(square, select(x > 1, one, x));
    return {select(x > 1, outer.real, inner.real), select(x > 1, outer.imaginary, inner.imaginary)};
  }

 private:
  template <int Nu, Precision P, class V>
  FMM_INLINE ComplexOf<V> near(V square, V x) const {
    const BesselRay::Series& series = ray_->series[Nu];
    const auto sum = [&](const auto& terms, bool imaginary) FMM_INLINE_LAMBDA {
      constexpr int count = BesselRay::nearTerms[P];
      V total = broadcast<V>(imaginary ? terms[count - 1].imag() : terms[count - 1].real());
      FMM_UNROLL for (int n = count - 2; n >= 0; --n) {
        total = total * x + (imaginary ? terms[n].imag() : terms[n].real());
      }
      return total;
    };
    const V logarithm = halfLog<P>(square * mantissa_, shift_), factor = sum(series.logarithmic, false);
    const V real = sum(series.plain, false) - logarithm * factor;
    if (ray_->onAxis) return {real, factor * -ray_->theta};
    return {real, sum(series.plain, true) - logarithm * sum(series.logarithmic, true)};
  }

  template <int Nu, Precision P, class V>
  FMM_INLINE ComplexOf<V> far(V square, V x) const {
    constexpr Precision exact = isSingle(P) ? Precision::single : Precision::full;
    constexpr double shorter = BesselRay::farRanges[1];
    const size_t range = anyBelow(x, broadcast<V>(1 / (shorter * shorter))) ? 0 : 1;
    const BesselRay::Envelope& envelope = ray_->series[Nu].envelopes[range][P];
    const V t = inverseRoot<exact>(x), perRoot = inverseRoot<exact>(t);
    // The even and the odd powers apart, so that each chain is half as long.
    const V y = t * (2 / BesselRay::farRanges[range]) - 1, ySquare = y * y;
    ComplexOf<V> even{}, odd{};
    for (int k = envelope.count - 2; k >= 0; k -= 2) {
      even = {even.real * ySquare + envelope.terms[k].real(), even.imaginary * ySquare + envelope.terms[k].imag()};
      odd = {odd.real * ySquare + envelope.terms[k + 1].real(), odd.imaginary * ySquare + envelope.terms[k + 1].imag()};
    }
    const ComplexOf<V> scaled = even + odd * y;

    const V r = square * inverseRoot<exact>(square);
    V size = Nu == 0 ? t * perRoot : perRoot;
    if (kappa_.real() > 0) size *= exp2<P>(r * (-kappa_.real() * std::numbers::log2e));
    if (kappa_.imag() == 0) return scaled * size;
    return scaled * halfTurns<P>(r * (-kappa_.imag() * std::numbers::inv_pi), size);
  }

  std::shared_ptr<const BesselRay> ray_;
  std::complex<double> kappa_;
  /// |κ|²/4 = mantissa·2^shift = scale.
  double mantissa_, shift_, scale_;
};

}  // namespace fmm::FMM_SIMD
