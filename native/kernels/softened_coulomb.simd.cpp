// Plummer's softened potential, which N-body codes use so that close encounters stay finite.
#include "pairs/kernel_code.hpp"

namespace fmm::FMM_SIMD::kernels {
namespace {

struct Softened {
  /// The cheap inverse roots take only small numbers, so r² + ε² is scaled to about 1 at most.
  explicit Softened(const Kernel& kernel)
      : atZero(1 / kernel.scaled(0, 1)),
        unit(1 / std::hypot(1.0, kernel.scaled(0, 1))),
        floor(std::pow(kernel.scaled(0, 1) * unit, 2)) {}

  static constexpr int homogeneity = -1;
  static constexpr double error(int order, Precision precision) {
    return (2 * order + 1) * inverseRootError(precision);
  }
  /// That of 1/r, and two more operations.
  static PairCost cost(Quantities quantities, Precision precision) {
    return {0.13 + 0.04 * correctionSteps[precision], 0.04 + 0.1 * (quantities.fields() - 1)};
  }

  template <Precision P, class V>
  FMM_INLINE Factors<V> at(V square) const {
    const V inverse = inverseRoot<P>(square * (unit * unit) + floor) * unit;
    return {inverse, -inverse * inverse * inverse};
  }

  static constexpr ScalarSums farField{};

  double atZero, unit, floor;
};

void check(const Kernel& kernel) {
  const double softening = kernel.scaled(0, 1);
  if (softening < 1e-300 || softening > 1e100)
    kernel.refuse(0, "0, or from 1e-300 to 1e100 times the width of the points");
}

/// The gradient differs from that of 1/r by 3ε²/2r², and the potential by a third of that.
double nearsLaplaceFrom(const Kernel& kernel, double error) { return kernel.scaled(0, 1) * std::sqrt(1.5 / error); }

constexpr Parameter parameters[] = {{"softening", Parameter::nonNegative, "ε"}};
constexpr Form forms[] = {compile<Softened, Quantities{.dim = 3, .highest = 1}, Arithmetic::cheap>()};

}  // namespace

extern constexpr KernelDescription softened_coulomb{
    .name = "coulomb",
    .formula = "1/√(r² + ε²)",
    .parameters = parameters,
    .forms = forms,
    .check = check,
    .isVariant = true,
    .nearsRecipeFrom = nearsLaplaceFrom,
};

}  // namespace fmm::FMM_SIMD::kernels
