#pragma once

#include <vector>

#include "fit/polynomials.hpp"

namespace fmm::fit {

/// What a model consists of, beside its kernel, its points, their weights and their smoothing.
struct Trend {
  /// In the caller's units.
  Monomials monomials;
  std::vector<double> coefficients;
};

/// How well a model must be evaluated, as root mean squares over its points.
struct Accuracy {
  /// The error that the tolerance allows, and the size of the kernel's sum.
  double allowed, sizeOfSum;
};

}  // namespace fmm::fit
