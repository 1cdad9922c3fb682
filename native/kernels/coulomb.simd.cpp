// 1/r
#include "kernels/kernel_code.hpp"

namespace fmm::FMM_SIMD {
namespace {

struct InverseDistance {
  explicit InverseDistance(const ScaledPotential& /*potential*/) {}

  static double error(int order, Precision precision) { return (2 * order + 1) * inverseRootError(precision); }

  template <Precision P>
  FMM_INLINE RadialFactors at(Vec square) const {
    const Vec inverse = inverseRoot<P>(square), inverseSquare = inverse * inverse;
    const Vec f1 = -inverse * inverseSquare, f2 = -3 * f1 * inverseSquare;
    return {inverse, f1, f2, -5 * f2 * inverseSquare};
  }
};

}  // namespace

template <>
KernelCode codeOf<Potential::inverseDistance>() {
  return compile<InverseDistance, Offer{{.dim = 1, .highest = 1, .dipoles = true}},
                 Offer{{.dim = 2, .highest = 1, .dipoles = true}},
                 Offer{{.dim = 3, .highest = 2, .dipoles = true}, Arithmetic::cheap}>();
}

}  // namespace fmm::FMM_SIMD
