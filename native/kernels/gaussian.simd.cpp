// e^(-r²/2σ²)
#include "kernels/gaussian_width.hpp"
#include "kernels/kernel_code.hpp"

namespace fmm::FMM_SIMD {
namespace {

struct Gaussian {
  static constexpr double atZero = 1;

  explicit Gaussian(const ScaledPotential& potential)
      : curvature(std::pow(GaussianWidth(potential.parameter, potential.lengthExponent).sigma, -2)) {}

  static double error(int /*order*/, Precision precision) { return exp2Error(precision); }

  template <Precision P>
  FMM_INLINE RadialFactors at(Vec square) const {
    const Vec f0 = exp2<P>(square * (-curvature * std::numbers::log2e / 2));
    return {f0, -curvature * f0};
  }

  /// 1/σ².
  double curvature;
};

}  // namespace

template <>
KernelCode codeOf<Potential::gaussian>() {
  return compile<Gaussian, Offer{{.dim = 1, .highest = 1}}, Offer{{.dim = 2, .highest = 1}},
                 Offer{{.dim = 3, .highest = 1}}>();
}

}  // namespace fmm::FMM_SIMD
