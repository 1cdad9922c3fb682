// log r, and its gradient alone, which is 1/(x - y).
#include "kernels/kernel_code.hpp"

namespace fmm::FMM_SIMD {
namespace {

struct LogDistance {
  explicit LogDistance(const ScaledPotential& potential) : squareExponent(2 * potential.lengthExponent) {}

  static double error(int order, Precision precision) {
    // In a small domain around r = 1 the logarithm itself is small.
    return std::max(8 * halfLogError(precision), 2 * order * reciprocalError(precision));
  }

  template <Precision P>
  FMM_INLINE RadialFactors at(Vec square) const {
    const Vec f1 = reciprocal<P>(square), f2 = -2 * f1 * f1;
    return {halfLog<P>(square, squareExponent), f1, f2, -4 * f2 * f1};
  }

  double squareExponent;
};

constexpr Offer potentialIn(int dim) { return {{.dim = dim, .highest = 2, .dipoles = true}, Arithmetic::cheap}; }
constexpr Offer gradientIn(int dim) { return {{.dim = dim, .lowest = 1, .highest = 1}, Arithmetic::cheap}; }

}  // namespace

template <>
KernelCode codeOf<Potential::logDistance>() {
  return compile<LogDistance, potentialIn(1), potentialIn(2), gradientIn(1), gradientIn(2)>();
}

}  // namespace fmm::FMM_SIMD
