// How hard a sum works for a tolerance, whatever its method.
#pragma once

#include "base/precision.hpp"
#include "plan/problem.hpp"

namespace fmm {

/// How hard the far and the near field work.
struct Effort {
  /// The relative error that it is meant to reach.
  double aim;
  int order;
  Precision precision;
};

/// The tolerance, or for a fixed order what a Chebyshev series of that degree reaches: a factor of 5 with each.
double aimOf(const Options& options);

/// The cheapest that keeps the near field well within `tolerance`.
Precision precisionFor(const Options& options, double tolerance, bool dipoles);

/// The tolerance to aim at first. The calibrated orders count on errors averaging over many sources. Where a few
/// dominate, one of them may lie at a corner, and the error gathers at a few targets that an audit would miss.
double startingTolerance(double tolerance, double effectiveSources, size_t sources);

/// How many direct sums audit each result: a few per cent of its cost.
size_t auditProbes(int dim);

}  // namespace fmm
