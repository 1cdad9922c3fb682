// The Factors of solutions of ∇²f = κ²·f that depend on r alone. The equation gives the higher ones:
//
//   f₂ = (κ²·f₀ - dim·f₁)/r²      f₃ = (κ²·f₁ - (dim + 2)·f₂)/r²
#pragma once

#include "base/simd_bessel.hpp"
#include "pairs/kernel_code.hpp"

namespace fmm::FMM_SIMD {

/// `Number` is a vector or a complex one, and so is the type of κ².
template <int Dim, class Number, class V>
FMM_INLINE auto waveFactors(Number f0, Number f1, auto kappaSquare, V inverseSquare) {
  const Number f2 = (f0 * kappaSquare - f1 * double{Dim}) * inverseSquare;
  const Number f3 = (f1 * kappaSquare - f2 * double{Dim + 2}) * inverseSquare;
  if constexpr (std::is_same_v<Number, V>) {
    return Factors<V>{f0, f1, f2, f3};
  } else {
    return ComplexFactors<V>{{f0.real, f1.real, f2.real, f3.real},
                             {f0.imaginary, f1.imaginary, f2.imaginary, f3.imaginary}};
  }
}

/// What the terms in 2-D share, which are multiples of K₀(κr).
struct BesselTerm {
  static constexpr double error(int order, Precision precision) {
    return besselError(precision) + order * reciprocalError(precision);
  }
  /// A call, a logarithm and two polynomials for each factor, counted against those of log r.
  static PairCost cost(Quantities quantities, Precision precision) {
    const double calls = quantities.kernelOrder() > 0 ? 2 : 1;
    return costLike(0.8 * calls, calls, quantities, precision);
  }

  BesselK bessel;
};

/// The phase magnifies the error of the root. From AVX2's coarse estimate, it takes a step more to match the series.
constexpr Precision rootPrecisionOfWave(Precision precision) {
  const bool lags = rootEstimateError > 0x1p-14 && precision == Precision::low;
  return lags ? Precision::high : precision;
}

/// The error of r goes into the phase, which reaches a few radians in the near field.
constexpr double sphericalWaveError(int order, Precision precision) {
  return (2 * order + 10) * inverseRootError(rootPrecisionOfWave(precision)) + halfTurnsError(precision) +
         exp2Error(precision);
}

/// e^(ikr)/r, for a real k or one with Im k >= 0. Its f₁ is (ik - 1/r)·f₀/r.
template <Precision P, class V>
FMM_INLINE ComplexFactors<V> sphericalWave(auto k, V square) {
  const V inverse = inverseRoot<rootPrecisionOfWave(P)>(square);
  V size = inverse, fading = inverse;
  if constexpr (!std::is_same_v<decltype(k), double>) {
    size *= exp2<P>(square * (-k.imag() * std::numbers::log2e) * inverse);
    fading += k.imag();
  }
  const double turning = std::real(k);
  const auto f0 = halfTurns<P>(square * (turning * std::numbers::inv_pi) * inverse, size);
  const ComplexOf<V> f1{-(turning * f0.imaginary + f0.real * fading) * inverse,
                        (turning * f0.real - f0.imaginary * fading) * inverse};
  return waveFactors<3>(f0, f1, -k * k, inverse * inverse);
}

}  // namespace fmm::FMM_SIMD
