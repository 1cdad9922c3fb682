// e^(-λr)/r
#include "kernels/kernel_code.hpp"

namespace fmm::FMM_SIMD {
namespace {

struct Yukawa {
  /// Beyond the bound, every term is 0 anyway.
  explicit Yukawa(const ScaledPotential& potential)
      : lambda(std::min(std::ldexp(potential.parameter, potential.lengthExponent), 1e153)) {}

  static double error(int order, Precision precision) {
    return (2 * order + 4) * inverseRootError(precision) + exp2Error(precision);
  }

  template <Precision P>
  FMM_INLINE RadialFactors at(Vec square) const {
    const Vec inverse = inverseRoot<P>(square);
    const Vec f0 = exp2<P>(square * (-lambda * std::numbers::log2e) * inverse) * inverse;
    const Vec f1 = -(f0 * inverse) * (lambda + inverse);
    return {f0, f1, (f0 * lambda * lambda - 3 * f1) * inverse * inverse};
  }

  double lambda;
};

}  // namespace

template <>
KernelCode codeOf<Potential::yukawa>() {
  return compile<Yukawa, Offer{{.dim = 3, .highest = 1, .dipoles = true}}>();
}

}  // namespace fmm::FMM_SIMD
