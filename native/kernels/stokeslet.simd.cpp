// I/r + (x - y)(x - y)ᵀ/r³, which has the form of a Hessian: f₂·da·db + f₁·δab.
#include "kernels/kernel_code.hpp"

namespace fmm::FMM_SIMD {
namespace {

struct Stokeslet {
  explicit Stokeslet(const ScaledPotential& /*potential*/) {}

  static double error(int /*order*/, Precision precision) { return 2 * inverseRootError(precision); }

  template <Precision P>
  FMM_INLINE RadialFactors at(Vec square) const {
    const Vec inverse = inverseRoot<P>(square);
    return {Vec{}, inverse, inverse * inverse * inverse};
  }
};

}  // namespace

template <>
KernelCode codeOf<Potential::stokeslet>() {
  return compile<Stokeslet, Offer{{.dim = 3, .charges = 3, .components = 3}, Arithmetic::cheap}>();
}

}  // namespace fmm::FMM_SIMD
