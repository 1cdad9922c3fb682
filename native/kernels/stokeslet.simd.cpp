// The velocity of a point force f in Stokes flow: f/r + s·(s·f)/r³, with s = x - y.
//
// Its far field is four harmonic sums (Tornberg and Greengard, J. Comput. Phys. 227, 2008). With φⱼ = Σ fⱼ/r and
// ψ = Σ y·f/r, the velocity is u = φ - Σⱼ xⱼ·∇φⱼ + ∇ψ.
#include "pairs/kernel_code.hpp"

namespace fmm::FMM_SIMD::kernels {
namespace {

struct Stokeslet {
  explicit Stokeslet(const Kernel& /*kernel*/) {}

  static constexpr double error(int /*order*/, Precision precision) { return 2 * inverseRootError(precision); }
  /// Derived from that of 1/r in 3-D, for 3 × 3 products: 0.04 + 0.1·8.
  static PairCost cost(Quantities /*quantities*/, Precision precision) {
    return {0.1 + 0.04 * static_cast<int>(precision), 0.84};
  }

  template <Precision P, class V>
  FMM_INLINE Factors<V> at(V square) const {
    const V inverse = inverseRoot<P>(square);
    return {inverse, inverse * inverse * inverse};
  }

  template <class V>
  FMM_INLINE void addTerm(const Factors<V>& f, const V* s, const V* force, auto u) const {
    const V along = f[1] * dot<3>(s, force);
    FMM_UNROLL for (int a = 0; a < 3; ++a) {
      u[a] += f[0] * force[a];
      u[a] += along * s[a];
    }
  }

  static constexpr HarmonicSums harmonicSums{.count = 4, .highest = 1, .lastIsMoment = true};

  template <class V>
  FMM_INLINE void atSource(const V* y, const V* force, auto& strengths) const {
    for (int j = 0; j < 3; ++j) strengths[j][0] = force[j];
    strengths[3][0] = dot<3>(y, force);
  }

  template <class V>
  FMM_INLINE void atTarget(const V* x, const auto& sums, V* u) const {
    for (int a = 0; a < 3; ++a) {
      u[a] += sums[a][0] + sums[3][1 + a];
      for (int j = 0; j < 3; ++j) u[a] -= x[j] * sums[j][1 + a];
    }
  }
};

constexpr Form forms[] = {compile<Stokeslet, Quantities{.dim = 3, .charges = 3, .outputs = 3}, Arithmetic::cheap>()};

}  // namespace

extern constexpr KernelDescription stokeslet{
    .name = "stokeslet",
    .formula = "I/r + (x-y)(x-y)ᵀ/r³",
    .forms = forms,
    .homogeneity = -1,
};

}  // namespace fmm::FMM_SIMD::kernels
