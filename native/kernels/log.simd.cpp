// Laplace's kernel in the plane, and the same function on a line.
#include "pairs/kernel_code.hpp"
#include "pairs/kernel_matrix.hpp"

namespace fmm::FMM_SIMD::kernels {
namespace {

struct LogDistance {
  explicit LogDistance(const Kernel& kernel) : squareExponent(2 * kernel.lengthExponent) {}

  static constexpr ScalarSums farField{};
  static constexpr Periodicity periodicity{Periodicity::laplace, true};
  static constexpr double error(int order, Precision precision) {
    // In a small domain around r = 1 the logarithm itself is small.
    return std::max(8 * halfLogError(precision), 2 * order * reciprocalError(precision));
  }
  /// Timed: see plan/costs.hpp.
  static PairCost cost(Quantities quantities, Precision precision) {
    return {0.3 + 0.04 * correctionSteps[precision], 0.04 * quantities.fields() * quantities.strengths()};
  }

  template <Precision P, class V>
  FMM_INLINE Factors<V> at(V square) const {
    const V f1 = reciprocal<P>(square), f2 = -2 * f1 * f1;
    return {halfLog<P>(square, squareExponent), f1, f2, -4 * f2 * f1};
  }

  double squareExponent;
};

double entry(std::span<const double> x, std::span<const double> y) { return std::log(distanceBetween(x, y)); }

constexpr Form forms[] = {
    compile<LogDistance, Quantities{.dim = 1, .highest = 2, .dipoles = true}, Arithmetic::cheap>(),
    compile<LogDistance, Quantities{.dim = 2, .highest = 2, .dipoles = true}, Arithmetic::cheap>()};

}  // namespace

extern constexpr KernelDescription log{
    .name = "log",
    .formula = "log r",
    .forms = forms,
    .entries = Entries{formulaOf<entry>},
    .derivativeOfLog = 0,
};

}  // namespace fmm::FMM_SIMD::kernels
