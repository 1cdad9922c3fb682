#pragma once

#include <string_view>

namespace fmm {

/// The functions that the engine sums, each a solution of Laplace's equation.
enum class Potential {
  inverseDistance,  ///< 1/r
  logDistance,      ///< log r
};

/// A kernel as the user names it: a potential, or one of its derivatives.
struct Kernel {
  std::string_view name;
  Potential potential;
  /// 1/(x - y) is the gradient of log r, read in two dimensions as the complex number ∂x - i∂y.
  int derivative;

  /// The potential scales as length to this power, up to an added constant.
  int homogeneity() const { return potential == Potential::inverseDistance ? -1 : 0; }
  bool isComplex(int dim) const { return derivative == 1 && dim == 2; }
};

inline constexpr Kernel kernels[] = {
    {"coulomb", Potential::inverseDistance, 0},
    {"log", Potential::logDistance, 0},
    {"cauchy", Potential::logDistance, 1},
};

}  // namespace fmm
