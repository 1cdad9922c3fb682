// Fits s(x) = Σⱼ wⱼ·φ(|x - yⱼ|) + p(x) to scattered values. The kernel φ is always the caller's function.
#pragma once

#include "fit/model.hpp"
#include "fit/system.hpp"

namespace fmm::fit {

struct Problem {
  const Cloud& points;
  const GivenStrengths& values;
  /// One number or one for each point. If there is none, cross-validation chooses it.
  ReadNumbers smoothing;
  Degrees degrees;
  double tolerance;
  /// The option that sets the kernel's width, for advice. It may be empty.
  std::string widthOption;
};

struct Fitted {
  Trend trend;
  Accuracy accuracy;
  int kernelDegree;
  size_t iterations;
  /// Relative to the values.
  double residual;
  /// The one that was chosen, if any.
  double smoothing;
};

/// Sets a weight for each point. Of points that coincide, the first has the weight of all.
/// Throws Failure::accuracy, with the likely cause, if the residual stays above the tolerance.
Fitted fitModel(Job& job, Script& script, const Problem& problem, std::span<double> weights);

}  // namespace fmm::fit
