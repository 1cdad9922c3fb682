// 1/(x - y), with points in the plane read as complex numbers. It is (∂x - i∂y) log r, so one harmonic sum serves it.
#include "pairs/kernel_code.hpp"
#include "pairs/kernel_matrix.hpp"

namespace fmm::FMM_SIMD::kernels {
namespace {

template <int Dim>
struct Cauchy {
  explicit Cauchy(const Kernel& /*kernel*/) {}

  static constexpr int homogeneity = -1;
  static constexpr bool isOdd = true;
  static constexpr double error(int /*order*/, Precision precision) { return 2 * reciprocalError(precision); }
  /// Timed: see plan/costs.hpp.
  static PairCost cost(Quantities /*quantities*/, Precision precision) {
    return {0.12 + 0.02 * correctionSteps[precision], 0.04 * Dim};
  }

  template <Precision P, class V>
  FMM_INLINE Factors<V> at(V square) const {
    return {reciprocal<P>(square)};
  }

  template <class V>
  FMM_INLINE void addTerm(const Factors<V>& f, const V* s, const V* q, auto u) const {
    u[0] += q[0] * (f[0] * s[0]);
    if constexpr (Dim == 2) u[1] -= q[0] * (f[0] * s[1]);
  }

  static constexpr ScalarSums farField{.lowest = 1, .highest = 1};

  template <class V>
  requires(Dim == 2) FMM_INLINE void atTarget(const V* /*x*/, const auto& slopes, V* u) const {
    u[0] += slopes[0][0];
    u[1] -= slopes[0][1];
  }

  static constexpr Periodicity periodicity{Periodicity::laplace, true};

  std::array<double, 4> smoothFactors(const Potentials& potentials) const { return {potentials.harmonic[1]}; }

  void addWave(const double* k, const double* q, double* u) const {
    u[0] += k[0] * q[0];
    if constexpr (Dim == 2) u[1] -= k[1] * q[0];
  }
};

double entry(std::span<const double> x, std::span<const double> y) { return 1 / (x[0] - y[0]); }

constexpr Form forms[] = {compile<Cauchy<1>, Quantities{.dim = 1}, Arithmetic::cheap>(),
                          compile<Cauchy<2>, Quantities{.dim = 2, .complex = true}, Arithmetic::cheap>()};

}  // namespace

extern constexpr KernelDescription cauchy{
    .name = "cauchy",
    .formula = "1/(x-y), with points read as complex numbers",
    .forms = forms,

    .entries = Entries{formulaOf<entry>, [](const Kernel&) { return false; }},
    .derivativeOfLog = 1,
};

}  // namespace fmm::FMM_SIMD::kernels
