// The mobility of spheres of radius a in Stokes flow (Rotne and Prager, J. Chem. Phys. 50, 1969; Yamakawa, J. Chem.
// Phys. 53, 1970). It stays positive definite where they overlap.
//
//   r >= 2a   (1/r + 2a²/3r³)·f + (1/r³ - 2a²/r⁵)·s·(s·f)
//   r < 2a    (4/3a - 3r/8a²)·f + s·(s·f)/8a²r
//
// The first is a Stokeslet plus (2a²/3)·∇(s·f/r³), so its far field only gives the Stokeslet's moment ψ a dipole.
#include "pairs/isotropic.hpp"
#include "pairs/kernel_code.hpp"

namespace fmm::FMM_SIMD::kernels {
namespace {

struct RotnePragerYamakawa {
  explicit RotnePragerYamakawa(const Kernel& kernel)
      : atZero(4 / (3 * kernel.scaled(0, 1))), area(std::pow(kernel.scaled(0, 1), 2)), overlap(1 / (8 * area)) {}

  static constexpr int homogeneity = -1;
  static constexpr double error(int /*order*/, Precision precision) { return 3 * inverseRootError(precision); }
  /// That of the Stokeslet, and eight more operations.
  static PairCost cost(Quantities /*quantities*/, Precision precision) {
    return {0.22 + 0.04 * correctionSteps[precision], 0.84};
  }

  template <Precision P, class V>
  FMM_INLINE Factors<V> at(V square) const {
    const V inverse = inverseRoot<P>(square), inverseSquare = inverse * inverse, share = area * inverseSquare;
    const V slope = overlap * inverse;
    const auto apart = square >= 4 * area;
    return {select(apart, inverse * (1 + share * (2.0 / 3)), atZero - 3 * square * slope),
            select(apart, inverse * inverseSquare * (1 - 2 * share), slope)};
  }

  template <class V>
  FMM_INLINE void addTerm(const Factors<V>& f, const V* s, const V* force, auto u) const {
    addIsotropic<3>(f, s, force, u);
  }

  /// Where the recipe holds, the dipole adds at most a sixth.
  static constexpr ScalarSums farField{
      .count = 4, .highest = 1, .dipoles = true, .lastIsMoment = true, .dipolesAreSlight = true};

  template <class V>
  FMM_INLINE void atSource(const V* y, const V* force, auto& strengths) const {
    setChargesAndMoment<3>(y, force, strengths);
    for (int k = 0; k < 3; ++k) strengths[3][1 + k] = force[k] * (2 * area / 3);
  }

  template <class V>
  FMM_INLINE void atTarget(const V* x, const auto& sums, V* u) const {
    addPapkovichNeuber<3>(1, 1, x, sums, u);
  }

  /// Apart from the overlaps, it is (1 + a²∇²/3) of a Stokeslet.
  static constexpr Periodicity periodicity{Periodicity::biharmonic};

  std::array<double, 4> smoothFactors(const Potentials& potentials) const {
    const auto &stokes = smoothStokesFactors(potentials), &h = potentials.harmonic;
    return {stokes[0] + 2 * area / 3 * (2 * h[1] + potentials.square * h[2]), stokes[1] - 2 * area / 3 * h[2]};
  }
  void addWave(const double* k, const double* force, double* u) const {
    addStokesWave(1 - area / 3 * dot<3>(k, k), k, force, u);
  }

  /// 4/3a, a² and 1/8a².
  double atZero, area, overlap;
};

void check(const Kernel& kernel) {
  const double radius = kernel.scaled(0, 1);
  if (radius < 1e-100 || radius > 1e100) kernel.refuse(0, "from 1e-100 to 1e100 times the width of the points");
}

constexpr Parameter parameters[] = {{"radius", Parameter::positive, "a"}};
constexpr Form forms[] = {compile<RotnePragerYamakawa, Quantities{.dim = 3, .charges = 3, .outputs = 3}>()};

}  // namespace

extern constexpr KernelDescription rpy{
    .name = "rpy",
    .formula = "the Rotne-Prager-Yamakawa mobility of spheres of radius a",
    .parameters = parameters,
    .forms = forms,
    .check = check,
    .recipeHoldsFrom = [](const Kernel& kernel) { return 2 * kernel.scaled(0, 1); },
};

}  // namespace fmm::FMM_SIMD::kernels
