#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

namespace fmm {

/// The functions that the engine sums. Those before `sinc` have vector code, each in a file of this folder.
enum class Potential {
  inverseDistance,     ///< 1/r
  logDistance,         ///< log r
  yukawa,              ///< e^(-λr)/r
  helmholtz,           ///< e^(ikr)/r
  stokeslet,           ///< I/r + (x - y)(x - y)ᵀ/r³
  gaussian,            ///< e^(-r²/2σ²)
  tabulated,           ///< the caller's own function of r
  sinc,                ///< sin(a(x - y))/(x - y)
  christoffelDarboux,  ///< (Pₖ₊₁(x)Pₖ(y) - Pₖ(x)Pₖ₊₁(y))/(x - y)
  scripted,            ///< the caller's own function of x and y
};

/// A kernel as the user names it: a potential, or one of its derivatives.
struct Kernel {
  std::string_view name;
  Potential potential;
  /// With its parameter scaled as well, the potential goes as length to this power, up to an added constant.
  int homogeneity = 0;
  /// 1/(x - y) is the gradient of log r, read in two dimensions as the complex number ∂x - i∂y.
  int derivative = 0;
  /// K(x, y) = K(y, x).
  bool symmetric = true;
  /// The numbers in a charge, and in the potential of one: a real and an imaginary part, or a vector's components.
  int charges = 1, components = 1;
  /// λ, k, σ or a.
  double parameter = 0;

  /// The others are known by their entries alone.
  bool isVectorised() const { return potential < Potential::sinc; }
  /// Whether harmonic expansions can stand for it.
  bool isHarmonic(int dim) const {
    return potential == Potential::logDistance || potential == Potential::stokeslet ||
           (potential == Potential::inverseDistance && dim == 3);
  }
  bool isComplex(int dim) const { return components == 2 || (derivative == 1 && dim == 2); }
};

inline constexpr Kernel kernels[] = {
    {.name = "coulomb", .potential = Potential::inverseDistance, .homogeneity = -1},
    {.name = "log", .potential = Potential::logDistance},
    {.name = "cauchy", .potential = Potential::logDistance, .derivative = 1, .symmetric = false},
    {.name = "yukawa", .potential = Potential::yukawa, .homogeneity = -1},
    {.name = "helmholtz", .potential = Potential::helmholtz, .homogeneity = -1, .components = 2},
    {.name = "stokeslet", .potential = Potential::stokeslet, .homogeneity = -1, .charges = 3, .components = 3},
    {.name = "gaussian", .potential = Potential::gaussian},
    {.name = "radial", .potential = Potential::tabulated},
    {.name = "sinc", .potential = Potential::sinc},
    {.name = "christoffel-darboux", .potential = Potential::christoffelDarboux},
    {.name = "custom", .potential = Potential::scripted, .symmetric = false},
};

class RadialTable;

/// A vectorised potential as a plan sees it: a function of distances in the engine's units.
struct ScaledPotential {
  Potential potential;
  /// In the caller's units.
  double parameter = 0;
  /// The caller's lengths are 2^lengthExponent times the engine's.
  int lengthExponent = 0;
  /// For Potential::tabulated.
  std::shared_ptr<const RadialTable> table = nullptr;
};

}  // namespace fmm
