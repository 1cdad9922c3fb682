// The potential of charges and of masses.
#include "pairs/kernel_code.hpp"
#include "pairs/kernel_matrix.hpp"

namespace fmm::FMM_SIMD::kernels {
namespace {

struct InverseDistance {
  explicit InverseDistance(const Kernel& /*kernel*/) {}

  static constexpr int homogeneity = -1;
  static constexpr double error(int order, Precision precision) {
    return (2 * order + 1) * inverseRootError(precision);
  }
  /// An estimate, from the Gaussian's.
  static PairCost cost(Quantities quantities, Precision precision) {
    return costLike(0.22, 0.3, quantities, precision);
  }

  template <Precision P, class V>
  FMM_INLINE Factors<V> at(V square) const {
    const V inverse = inverseRoot<P>(square), inverseSquare = inverse * inverse;
    // As a difference, the sign takes no instruction of its own.
    const V f1 = V{} - inverse * inverseSquare, f2 = -3 * f1 * inverseSquare;
    return {inverse, f1, f2, -5 * f2 * inverseSquare};
  }
};

/// In 3-D it is Laplace's kernel.
struct Laplace : InverseDistance {
  using InverseDistance::InverseDistance;

  static constexpr ScalarSums farField{};
  static constexpr Periodicity periodicity{Periodicity::laplace, true};
  /// Timed: see plan/costs.hpp.
  static PairCost cost(Quantities quantities, Precision precision) {
    return {0.1 + 0.04 * correctionSteps[precision], 0.04 + 0.1 * (quantities.fields() * quantities.strengths() - 1)};
  }
};

double entry(std::span<const double> x, std::span<const double> y) { return 1 / distanceBetween(x, y); }

constexpr Form forms[] = {compile<InverseDistance, Quantities{.dim = 1, .highest = 1, .dipoles = true}>(),
                          compile<InverseDistance, Quantities{.dim = 2, .highest = 1, .dipoles = true}>(),
                          compile<Laplace, Quantities{.dim = 3, .highest = 2, .dipoles = true}, Arithmetic::cheap>()};

}  // namespace

extern constexpr KernelDescription coulomb{
    .name = "coulomb",
    .formula = "1/r",
    .forms = forms,

    .entries = Entries{formulaOf<entry>},
    .derivativeOfLog = 1,
};

}  // namespace fmm::FMM_SIMD::kernels
