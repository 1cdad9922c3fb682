// The velocity of a vortex element, or the magnetic field of a current: ω × s/r³. It is the curl of three sums Σ ω/r.
#include "pairs/kernel_code.hpp"

namespace fmm::FMM_SIMD::kernels {
namespace {

struct BiotSavart {
  explicit BiotSavart(const Kernel& /*kernel*/) {}

  static constexpr int homogeneity = -2;
  static constexpr bool isOdd = true;
  static constexpr double error(int order, Precision precision) {
    return (3 + 2 * order) * inverseRootError(precision);
  }
  /// Counted against the operations of the Stokeslet.
  static PairCost cost(Quantities quantities, Precision precision) {
    return {0.13 + 0.04 * correctionSteps[precision], 0.18 * quantities.fields()};
  }

  /// 1/r³, and its derivative over r.
  template <Precision P, class V>
  FMM_INLINE Factors<V> at(V square) const {
    const V inverse = inverseRoot<P>(square), inverseSquare = inverse * inverse, cube = inverse * inverseSquare;
    return {cube, -3 * cube * inverseSquare};
  }

  template <class V>
  FMM_INLINE void addTerm(const Factors<V>& f, const V* s, const V* omega, auto u) const {
    FMM_UNROLL for (int a = 0; a < 3; ++a) {
      const int b = (a + 1) % 3, c = (a + 2) % 3;
      u[a] += omega[b] * (f[0] * s[c]);
      u[a] -= omega[c] * (f[0] * s[b]);
      const V cross = omega[b] * s[c] - omega[c] * s[b];
      FMM_UNROLL for (int axis = 0; axis < 3; ++axis) u.slope(a, axis) += cross * (f[1] * s[axis]);
      u.slope(a, c) += f[0] * omega[b];
      u.slope(a, b) -= f[0] * omega[c];
    }
  }

  static constexpr ScalarSums farField{.count = 3, .lowest = 1, .highest = 1};

  template <class V>
  FMM_INLINE void atSource(const V* /*y*/, const V* omega, auto& strengths) const {
    for (int j = 0; j < 3; ++j) strengths[j][0] = omega[j];
  }

  template <class V>
  FMM_INLINE void atTarget(const V* /*x*/, const auto& slopes, V* u) const {
    for (int a = 0; a < 3; ++a) u[a] += slopes[(a + 2) % 3][(a + 1) % 3] - slopes[(a + 1) % 3][(a + 2) % 3];
  }

  static constexpr Periodicity periodicity{Periodicity::laplace};

  std::array<double, 4> smoothFactors(const Potentials& potentials) const {
    return {-potentials.harmonic[1], -potentials.harmonic[2]};
  }

  void addWave(const double* k, const double* omega, double* u) const {
    for (int a = 0; a < 3; ++a) u[a] += k[(a + 1) % 3] * omega[(a + 2) % 3] - k[(a + 2) % 3] * omega[(a + 1) % 3];
  }
};

constexpr Form forms[] = {compile<BiotSavart, Quantities{.dim = 3, .highest = 1, .charges = 3, .outputs = 3}>()};

}  // namespace

extern constexpr KernelDescription biot_savart{
    .name = "biot-savart",
    .formula = "ω × s/r³",
    .forms = forms,
};

}  // namespace fmm::FMM_SIMD::kernels
