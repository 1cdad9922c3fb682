// The series of bessel.hpp at z = κ·r, for a vector of r².
#pragma once

#include "base/bessel.hpp"
#include "base/simd_math.hpp"

namespace fmm::FMM_SIMD {

/// A bound on the relative error of BesselK, apart from rounding. At |z| = 2, the power series cancels twentyfold.
constexpr double besselError(Precision precision) {
  return BesselRay::seriesErrors[static_cast<int>(precision)] + 32 * halfLogError(precision) + exp2Error(precision) +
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
  template <int Nu, Precision P>
  [[gnu::noinline, gnu::pure]] ComplexVec at(Vec square) const {
    const Vec x = square * scale_;
    if (!anyOf(x > 1)) return near<Nu, P>(square, x);
    const ComplexVec outer = far<Nu, P>(square, x > 1 ? x : 1);
    if (!anyOf(x <= 1)) return outer;
    const ComplexVec inner = near<Nu, P>(square, x > 1 ? 1 : x);
    return {x > 1 ? outer.real : inner.real, x > 1 ? outer.imaginary : inner.imaginary};
  }

 private:
  template <int Nu, Precision P>
  FMM_INLINE ComplexVec near(Vec square, Vec x) const {
    const BesselRay::Series& series = ray_->series[Nu];
    const auto sum = [&](const auto& terms, bool imaginary) FMM_INLINE_LAMBDA {
      constexpr int count = BesselRay::nearTerms[static_cast<int>(P)];
      Vec total = broadcast(imaginary ? terms[count - 1].imag() : terms[count - 1].real());
      FMM_UNROLL for (int n = count - 2; n >= 0; --n) {
        total = total * x + (imaginary ? terms[n].imag() : terms[n].real());
      }
      return total;
    };
    const Vec logarithm = halfLog<P>(square * mantissa_, shift_), factor = sum(series.logarithmic, false);
    const Vec real = sum(series.plain, false) - logarithm * factor;
    if (ray_->onAxis) return {real, factor * -ray_->theta};
    return {real, sum(series.plain, true) - logarithm * sum(series.logarithmic, true)};
  }

  template <int Nu, Precision P>
  FMM_INLINE ComplexVec far(Vec square, Vec x) const {
    constexpr double shorter = BesselRay::farRanges[1];
    const size_t range = anyOf(x < 1 / (shorter * shorter)) ? 0 : 1;
    const BesselRay::Envelope& envelope = ray_->series[Nu].envelopes[range][static_cast<int>(P)];
    const Vec t = inverseRoot<Precision::full>(x), perRoot = inverseRoot<Precision::full>(t);
    // The even and the odd powers apart, so that each chain is half as long.
    const Vec y = t * (2 / BesselRay::farRanges[range]) - 1, ySquare = y * y;
    ComplexVec even{}, odd{};
    for (int k = envelope.count - 2; k >= 0; k -= 2) {
      even = {even.real * ySquare + envelope.terms[k].real(), even.imaginary * ySquare + envelope.terms[k].imag()};
      odd = {odd.real * ySquare + envelope.terms[k + 1].real(), odd.imaginary * ySquare + envelope.terms[k + 1].imag()};
    }
    const ComplexVec scaled = even + odd * y;

    const Vec r = square * inverseRoot<Precision::full>(square);
    Vec size = Nu == 0 ? t * perRoot : perRoot;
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
