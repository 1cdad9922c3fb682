// The kernel of a double layer in Stokes flow: s·(s·S s)/r^(dim + 2), for a matrix S that is given by rows.
//
// Only the symmetric part of S counts. Let φⱼ be the harmonic sum of the dipoles Sⱼ, which are its rows, and ψ that of
// the dipoles Σⱼ yⱼ·Sⱼ. With G as for the Stokeslet, the velocity is (φ - Σⱼ xⱼ·∇φⱼ + ∇ψ)/dim.
#include "pairs/isotropic.hpp"
#include "pairs/kernel_code.hpp"

namespace fmm::FMM_SIMD::kernels {
namespace {

template <int Dim>
struct Stresslet {
  explicit Stresslet(const Kernel& /*kernel*/) {}

  static constexpr int homogeneity = 1 - Dim;
  static constexpr bool isOdd = true;
  static constexpr double error(int order, Precision precision) {
    return Dim == 3 ? (5 + 2 * order) * inverseRootError(precision) : (2 + order) * reciprocalError(precision);
  }
  /// Counted against the operations of the Stokeslet.
  static PairCost cost(Quantities quantities, Precision precision) {
    return {0.13 + 0.04 * correctionSteps[precision], (Dim == 3 ? 0.33 : 0.2) * quantities.fields()};
  }

  /// 1/r^(dim + 2), and its derivative over r.
  template <Precision P, class V>
  FMM_INLINE Factors<V> at(V square) const {
    const V inverse = Dim == 3 ? inverseRoot<P>(square) : V{} + 1;
    const V inverseSquare = Dim == 3 ? inverse * inverse : reciprocal<P>(square);
    const V f = inverseSquare * inverseSquare * inverse;
    return {f, -(Dim + 2) * f * inverseSquare};
  }

  template <class V>
  FMM_INLINE void addTerm(const Factors<V>& f, const V* s, const V* matrix, auto u) const {
    V image[Dim];
    FMM_UNROLL for (int a = 0; a < Dim; ++a) image[a] = dot<Dim>(matrix + a * Dim, s);
    const V form = dot<Dim>(s, image), along = f[0] * form;
    FMM_UNROLL for (int b = 0; b < Dim; ++b) {
      u[b] += along * s[b];
      // ∂b (s·S s) = (S s + Sᵀs)_b.
      V both = image[b];
      FMM_UNROLL for (int a = 0; a < Dim; ++a) both += matrix[a * Dim + b] * s[a];
      const V slope = f[0] * both + f[1] * form * s[b];
      FMM_UNROLL for (int a = 0; a < Dim; ++a) u.slope(a, b) += slope * s[a];
      u.slope(b, b) += along;
    }
  }

  static constexpr ScalarSums farField{.count = Dim + 1, .highest = 1, .dipoles = true, .lastIsMoment = true};

  template <class V>
  FMM_INLINE void atSource(const V* y, const V* matrix, auto& strengths) const {
    for (int j = 0; j < Dim; ++j) {
      for (int k = 0; k < Dim; ++k) {
        strengths[j][1 + k] = (matrix[j * Dim + k] + matrix[k * Dim + j]) / 2;
        strengths[Dim][1 + k] += y[j] * strengths[j][1 + k];
      }
    }
  }

  template <class V>
  FMM_INLINE void atTarget(const V* x, const auto& sums, V* u) const {
    // In 2-D the harmonic sums are those of -G.
    constexpr double factor = Dim == 3 ? 1.0 / 3 : -0.5;
    addPapkovichNeuber<Dim>(factor, factor, x, sums, u);
  }
};

constexpr Form forms[] = {compile<Stresslet<2>, Quantities{.dim = 2, .highest = 1, .charges = 4, .outputs = 2}>(),
                          compile<Stresslet<3>, Quantities{.dim = 3, .highest = 1, .charges = 9, .outputs = 3}>()};

}  // namespace

extern constexpr KernelDescription stresslet{
    .name = "stresslet",
    .formula = "s (s·S s)/r^(dim + 2), for a matrix S by rows",
    .forms = forms,
};

}  // namespace fmm::FMM_SIMD::kernels
