// The electric field of a current J: (I + ∇∇/k²)·g·J, with g = e^(ikr)/r.
//
// Its far field is three sums A = Σ g·J, and then A + ∇(∇·A)/k². Nothing cancels there as k goes to 0.
#include "pairs/isotropic.hpp"
#include "pairs/kernel_code.hpp"
#include "pairs/waves.hpp"

namespace fmm::FMM_SIMD::kernels {

extern const KernelDescription helmholtz;

namespace {

struct Maxwell {
  explicit Maxwell(const Kernel& kernel) : k(kernel.scaledWavenumber(0)), perSquare(1.0 / k / k) {}

  static constexpr int homogeneity = -1;
  static constexpr double error(int order, Precision precision) { return sphericalWaveError(order + 2, precision); }
  /// Counted against the operations of e^(ikr)/r.
  static PairCost cost(Quantities quantities, Precision precision) {
    return {precision <= Precision::low ? 1.0 : 1.2, 0.13 * quantities.fields()};
  }

  /// With the factors gₙ of g, it is (g₀ + g₁/k²)·J + (g₂/k²)·s·(s·J).
  template <Precision P, class V>
  FMM_INLINE ComplexFactors<V> at(V square) const {
    const ComplexFactors<V> wave = sphericalWave<P>(k, square);
    const auto g = [&](int n) FMM_INLINE_LAMBDA { return ComplexOf<V>{wave.real[n], wave.imaginary[n]}; };
    const ComplexOf<V> a = g(0) + g(1) * perSquare, b = g(2) * perSquare, aSlope = g(1) + b, bSlope = g(3) * perSquare;
    return {{a.real, b.real, aSlope.real, bSlope.real}, {a.imaginary, b.imaginary, aSlope.imaginary, bSlope.imaginary}};
  }

  template <class V>
  FMM_INLINE void addTerm(const ComplexFactors<V>& f, const V* s, const V* current, auto u) const {
    addIsotropic<3>(f.real, s, current, u);
    addIsotropic<3>(f.imaginary, s, current, u.imaginary());
  }

  static constexpr ScalarSums farField{.count = 3, .highest = 2, .complex = true};

  template <class V>
  FMM_INLINE void atSource(const V* /*y*/, const V* current, auto& strengths) const {
    for (int j = 0; j < 3; ++j) strengths[j][0] = current[j];
  }

  template <class V>
  FMM_INLINE void atTarget(const V* /*x*/, const auto& sums, ComplexOf<V>* u) const {
    // Where ∂a∂j stands among the derivatives.
    constexpr int second[3][3] = {{4, 5, 6}, {5, 7, 8}, {6, 8, 9}};
    for (int a = 0; a < 3; ++a)
      u[a] += sums[a][0] + (sums[0][second[a][0]] + sums[1][second[a][1]] + sums[2][second[a][2]]) * perSquare;
  }

  std::complex<double> k, perSquare;
};

void check(const Kernel& kernel) {
  if (std::abs(kernel.scaledWavenumber(0)) < 1e-100)
    kernel.refuse(0, "at least 1e-100 over the width of the points in magnitude");
}

constexpr Parameter parameters[] = {{"wavenumber", Parameter::complex, "k"}};
constexpr Form forms[] = {
    compile<Maxwell, Quantities{.dim = 3, .highest = 1, .charges = 3, .outputs = 3, .complex = true},
            Arithmetic::steep>()};

}  // namespace

extern constexpr KernelDescription maxwell{
    .name = "maxwell",
    .formula = "(I + ∇∇/k²) exp(ikr)/r",
    .parameters = parameters,
    .forms = forms,
    .check = check,
    .sumsOf = &helmholtz,
    .wavenumber = [](const Kernel& kernel) { return kernel.scaledWavenumber(0); },
};

}  // namespace fmm::FMM_SIMD::kernels
