// The modified Bessel functions K₀(z) and z·K₁(z) along a ray z = |z|·e^(iθ) with |θ| <= π/2, as series in a real
// variable. Hankel's functions are those on the rays with θ = ∓π/2. With x = |z|²/4 and t = 1/√x,
//
//   x <= 1   K₀ and z·K₁ are plain(x) - logarithmic(x)·½ log x, with power series (DLMF 10.31)
//   x > 1    K₀ = √t·e^(-z)·envelope(t) and z·K₁ = e^(-z)·envelope(t)/√t, with a polynomial that interpolates
#pragma once

#include <array>
#include <complex>
#include <memory>

#include "base/precision.hpp"

namespace fmm {

struct BesselRay {
  /// The terms of the power series, and the relative error that both kinds of series are cut off at.
  static constexpr ByPrecision<int> nearTerms{6, 9, 9, 10, 14};
  static constexpr ByPrecision<double> seriesErrors{3e-4, 1e-7, 2e-9, 2e-11, 1e-16};
  static constexpr int mostFarTerms = 56;
  /// The longer a range of t, the more terms it takes.
  static constexpr std::array farRanges{1.0, 0.25};

  /// In powers of 2t/range - 1. It has an even number of terms.
  struct Envelope {
    std::array<std::complex<double>, mostFarTerms> terms;
    int count;
  };

  struct Series {
    std::array<std::complex<double>, nearTerms[Precision::full]> plain, logarithmic;
    /// By range.
    std::array<ByPrecision<Envelope>, farRanges.size()> envelopes;
  };

  /// From a cache that all jobs share.
  static std::shared_ptr<const BesselRay> at(double theta);
  explicit BesselRay(double theta);

  size_t bytes() const { return sizeof(*this); }

  /// For K₀, and for z·K₁.
  std::array<Series, 2> series;
  /// Whether z² is real. Then `logarithmic` is real too, and the imaginary part of `plain` is -θ times it.
  bool onAxis;
  double theta;
};

}  // namespace fmm
