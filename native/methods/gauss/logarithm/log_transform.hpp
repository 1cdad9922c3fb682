// The logarithm of a Gauss transform with positive weights, to the same accuracy at every target however remote.
#pragma once

#include "base/stopwatch.hpp"
#include "methods/gauss/logarithm/walk.hpp"

namespace fmm::log_gauss {

struct Problem {
  const Cloud &sources, &targets;
  /// One for each source, of which there is at least one. All are positive.
  std::span<const double> weights;
  /// For each axis.
  std::span<const double> bandwidth;
  /// The relative error allowed in each sum.
  double tolerance;
};

/// Sets logs[i] to log Σⱼ wⱼ·exp(−Σₐ (xᵢₐ − yⱼₐ)²/2hₐ²). That is −∞ only where a square overflows.
Work logTransform(Job& job, const Problem& problem, std::span<double> logs, Stopwatch& watch);

}  // namespace fmm::log_gauss
