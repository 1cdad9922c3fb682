// The screened Coulomb potential.
#include "pairs/kernel_code.hpp"

namespace fmm::FMM_SIMD::kernels {
namespace {

struct Yukawa {
  /// Beyond the bound, every term is 0 anyway.
  explicit Yukawa(const Kernel& kernel) : lambda(std::min(kernel.scaled(0, -1), 1e153)) {}

  static constexpr double error(int order, Precision precision) {
    return (2 * order + 4) * inverseRootError(precision) + exp2Error(precision);
  }

  template <Precision P, class V>
  FMM_INLINE Factors<V> at(V square) const {
    const V inverse = inverseRoot<P>(square);
    const V f0 = exp2<P>(square * (-lambda * std::numbers::log2e) * inverse) * inverse;
    const V f1 = -(f0 * inverse) * (lambda + inverse);
    return {f0, f1, (f0 * lambda * lambda - 3 * f1) * inverse * inverse};
  }

  double lambda;
};

constexpr Parameter parameters[] = {{"lambda", Parameter::nonNegative, "λ"}};
constexpr Form forms[] = {compile<Yukawa, Quantities{.dim = 3, .highest = 1, .dipoles = true}>()};

}  // namespace

extern constexpr KernelDescription yukawa{
    .name = "yukawa",
    .formula = "exp(-λr)/r",
    .parameters = parameters,
    .forms = forms,
    .homogeneity = -1,
    .wavenumber = [](const Kernel& kernel) { return std::complex(0.0, kernel.scaled(0, -1)); },
};

}  // namespace fmm::FMM_SIMD::kernels
