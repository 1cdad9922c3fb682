// Every tuning rule of the methods. They rest on counts, never on timings, so that results repeat.
// `npm run calibrate` measures the errors behind the orders.
#pragma once

#include "base/precision.hpp"
#include "methods/problem.hpp"
#include "skeleton/skeletons.hpp"
#include "tree/root.hpp"
#include "tree/tree.hpp"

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

/// The effort with which harmonic expansions reach `tolerance`, unless the options fix the order.
Effort effortFor(const Options& options, double tolerance, bool dipoles);

/// The tolerance to aim at first. The calibrated orders count on errors averaging over many sources. Where a few
/// dominate, one of them may lie at a corner, and the error gathers at a few targets that an audit would miss.
double startingTolerance(double tolerance, double effectiveSources, size_t sources);

/// The order on each level. The few boxes near the root add most of the error and little of the cost.
std::vector<int> ordersByLevel(const Tree& tree, int order);

struct Counts {
  double sources, targets;
  bool targetsAreSources;
};

struct LeafRule {
  /// The number of points that balances near and far field, for the larger of the two sets.
  double ideal;
  LeafCapacity capacity;
  /// Up to this many points, a direct sum is cheaper than an expansion at the other box's points.
  uint32_t directLimit;
  RootStyle root{};
};

LeafRule leafRuleFor(const Options& options, Counts counts);

bool directIsCheaper(const Options& options, Counts counts);

/// How many direct sums audit each result: a few per cent of its cost.
size_t auditProbes(int dim);

// For kernels known by their entries alone.

LeafRule skeletonLeafRule(const Options& options);

/// `rowSize` is the 2-norm of a typical row of the matrix. Each attempt after a failed audit tries harder.
CompressionGoal compressionGoal(const Options& options, double rowSize, int attempt);

bool storingWholeIsCheaper(const Options& options, Counts counts);

}  // namespace fmm
