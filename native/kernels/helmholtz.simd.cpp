// An outgoing wave.
#include "pairs/kernel_code.hpp"

namespace fmm::FMM_SIMD::kernels {
namespace {

struct Helmholtz {
  explicit Helmholtz(const Kernel& kernel) : k(kernel.scaled(0, -1)) {}

  /// The error of r goes into the phase, which reaches a few radians in the near field.
  static constexpr double error(int order, Precision precision) {
    return (2 * order + 10) * inverseRootError(precision) + halfTurnsError(precision);
  }
  /// Timed: see plan/costs.hpp.
  static PairCost cost(Quantities quantities, Precision precision) {
    return costLike(0.55, 0.75, quantities, precision);
  }

  /// f₁ = (ik - 1/r)·f₀/r and f₂ = -(k²f₀ + 3f₁)/r².
  template <Precision P, class V>
  FMM_INLINE ComplexFactors<V> at(V square) const {
    const V inverse = inverseRoot<P>(square), inverseSquare = inverse * inverse;
    const auto [a, b] = halfTurns<P>(square * (k * std::numbers::inv_pi) * inverse, inverse);
    const V a1 = -(k * b + a * inverse) * inverse, b1 = (k * a - b * inverse) * inverse;
    return {{a, a1, -(k * k * a + 3 * a1) * inverseSquare}, {b, b1, -(k * k * b + 3 * b1) * inverseSquare}};
  }

  double k;
};

constexpr Parameter parameters[] = {{"wavenumber", Parameter::finite, "k"}};
constexpr Form forms[] = {compile<Helmholtz, Quantities{.dim = 3, .highest = 1, .dipoles = true, .complex = true}>()};

}  // namespace

extern constexpr KernelDescription helmholtz{
    .name = "helmholtz",
    .formula = "exp(ikr)/r",
    .parameters = parameters,
    .forms = forms,
    .homogeneity = -1,
    .wavenumber = [](const Kernel& kernel) { return std::complex(kernel.scaled(0, -1)); },
};

}  // namespace fmm::FMM_SIMD::kernels
