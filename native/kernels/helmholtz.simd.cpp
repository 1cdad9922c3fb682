// An outgoing wave, which fades if its wavenumber has an imaginary part.
#include "pairs/kernel_code.hpp"
#include "pairs/waves.hpp"

namespace fmm::FMM_SIMD::kernels {
namespace {

/// `K` is a real or a complex number.
template <class K>
struct SphericalWave {
  explicit SphericalWave(const Kernel& kernel) {
    if constexpr (std::is_same_v<K, double>) {
      k = kernel.scaledWavenumber(0).real();
    } else {
      k = kernel.scaledWavenumber(0);
    }
  }

  using Quick = SphericalWave<double>;
  static bool isQuick(const Kernel& kernel) { return kernel.parameters[1] == 0; }

  static constexpr int homogeneity = -1;
  static constexpr double error(int order, Precision precision) { return sphericalWaveError(order, precision); }
  /// Timed, for a real k.
  static PairCost cost(Quantities quantities, Precision precision) {
    return costLike(0.55, 0.75, quantities, precision);
  }

  template <Precision P, class V>
  FMM_INLINE ComplexFactors<V> at(V square) const {
    return sphericalWave<P>(k, square);
  }

  K k;
};

/// H₀⁽¹⁾(kr) = (2/πi)·K₀(-ikr).
struct CylindricalWave : BesselTerm {
  explicit CylindricalWave(const Kernel& kernel)
      : BesselTerm{{{std::abs(kernel.parameters[1]), -kernel.parameters[0]}, kernel.lengthExponent}},
        kappaSquare(bessel.kappa() * bessel.kappa()) {}

  template <Precision P, int Highest, class V>
  FMM_INLINE ComplexFactors<V> at(V square) const {
    constexpr double factor = 2 * std::numbers::inv_pi;
    const auto k0 = bessel.at<0, P>(square), k1 = Highest > 0 ? bessel.at<1, P>(square) : ComplexOf<V>{};
    const V inverseSquare = reciprocal<P>(square);
    return waveFactors<2>(ComplexOf<V>{k0.imaginary, -k0.real} * factor,
                          ComplexOf<V>{-k1.imaginary, k1.real} * (factor * inverseSquare), kappaSquare, inverseSquare);
  }

  std::complex<double> kappaSquare;
};

void check(const Kernel& kernel) {
  if (kernel.form->most.dim == 2 && kernel.parameters[0] == 0 && kernel.parameters[1] == 0)
    kernel.refuse(0, "other than 0 in 2-D, where H₀(0) is infinite");
}

constexpr Parameter parameters[] = {{"wavenumber", Parameter::complex, "k"}};
constexpr Form forms[] = {
    compile<CylindricalWave, Quantities{.dim = 2, .highest = 2, .dipoles = true, .complex = true}>(),
    compile<SphericalWave<std::complex<double>>, Quantities{.dim = 3, .highest = 2, .dipoles = true, .complex = true},
            Arithmetic::steep>()};

}  // namespace

extern constexpr KernelDescription helmholtz{
    .name = "helmholtz",
    .formula = "exp(ikr)/r, and H₀⁽¹⁾(kr) in 2-D",
    .parameters = parameters,
    .forms = forms,
    .check = check,
    .wavenumber = [](const Kernel& kernel) { return kernel.scaledWavenumber(0); },
};

}  // namespace fmm::FMM_SIMD::kernels
