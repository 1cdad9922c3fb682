// e^(ikr)/r
#include "kernels/kernel_code.hpp"

namespace fmm::FMM_SIMD {
namespace {

struct Helmholtz {
  explicit Helmholtz(const ScaledPotential& potential) : k(std::ldexp(potential.parameter, potential.lengthExponent)) {}

  /// The error of r goes into the phase, which reaches a few radians in the near field.
  static double error(int order, Precision precision) {
    return (2 * order + 10) * inverseRootError(precision) + halfTurnsError(precision);
  }

  /// f₁ = (ik - 1/r)·f₀/r and f₂ = -(k²f₀ + 3f₁)/r².
  template <Precision P>
  FMM_INLINE ComplexFactors at(Vec square) const {
    const Vec inverse = inverseRoot<P>(square), inverseSquare = inverse * inverse;
    const auto [a, b] = halfTurns<P>(square * (k * std::numbers::inv_pi) * inverse, inverse);
    const Vec a1 = -(k * b + a * inverse) * inverse, b1 = (k * a - b * inverse) * inverse;
    return {{a, a1, -(k * k * a + 3 * a1) * inverseSquare}, {b, b1, -(k * k * b + 3 * b1) * inverseSquare}};
  }

  double k;
};

}  // namespace

template <>
KernelCode codeOf<Potential::helmholtz>() {
  return compile<Helmholtz, Offer{{.dim = 3, .highest = 1, .dipoles = true, .components = 2}}>();
}

}  // namespace fmm::FMM_SIMD
