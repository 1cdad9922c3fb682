#pragma once

#include "fit/solver.hpp"

namespace fmm::fit {

struct Solution {
  /// By site.
  Numbers weights;
  std::vector<double> coefficients;
  /// The norm of the residual over all of the caller's points.
  double residual;
  /// The root mean square of the kernel's sum at the sites.
  double sizeOfSum;
  /// 0 for a direct solve.
  size_t iterations = 0;
};

/// Iterative refinement: the solver's cheap products find corrections, and an accurate sum finds the true residual.
/// Returns the best solution that it could find, which may miss `goal`, the norm that the residual should have.
Solution solveAccurately(const System& system, Products& products, ReadNumbers noise, ReadNumbers values, double goal,
                         Portion progress);

}  // namespace fmm::fit
