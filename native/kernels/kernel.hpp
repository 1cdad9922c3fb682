#pragma once

#include <string_view>

namespace fmm {

/// The functions that the engine sums.
enum class Potential {
  inverseDistance,     ///< 1/r
  logDistance,         ///< log r
  sinc,                ///< sin(a(x - y))/(x - y)
  christoffelDarboux,  ///< (Pₖ₊₁(x)Pₖ(y) - Pₖ(x)Pₖ₊₁(y))/(x - y)
  scripted,            ///< the caller's own function
};

/// A kernel as the user names it: a potential, or one of its derivatives.
struct Kernel {
  std::string_view name;
  Potential potential;
  /// 1/(x - y) is the gradient of log r, read in two dimensions as the complex number ∂x - i∂y.
  int derivative;
  /// K(x, y) = K(y, x).
  bool symmetric;
  /// a or k.
  double parameter = 0;

  /// Whether it has pair loops and expansions. The others are known by their entries alone.
  bool isHarmonic() const { return potential == Potential::inverseDistance || potential == Potential::logDistance; }
  /// A harmonic potential scales as length to this power, up to an added constant.
  int homogeneity() const { return potential == Potential::inverseDistance ? -1 : 0; }
  bool isComplex(int dim) const { return derivative == 1 && dim == 2; }
};

inline constexpr Kernel kernels[] = {
    {"coulomb", Potential::inverseDistance, 0, true},
    {"log", Potential::logDistance, 0, true},
    {"cauchy", Potential::logDistance, 1, false},
    {"sinc", Potential::sinc, 0, true},
    {"christoffel-darboux", Potential::christoffelDarboux, 0, true},
    {"custom", Potential::scripted, 0, false},
};

}  // namespace fmm
