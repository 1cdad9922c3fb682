// The tuning rules for kernels known by their entries alone.
#pragma once

#include "methods/skeleton/operators/partition.hpp"
#include "methods/skeleton/operators/skeletons.hpp"
#include "methods/skeleton/tuning.hpp"
#include "plan/costs.hpp"

namespace fmm {

LeafRule skeletonLeafRule(const SkeletonOptions& options);

/// `tolerance` may be below that of the options. `rowSize` is the 2-norm of a typical row of the matrix. Each attempt
/// after a failed audit tries harder.
CompressionGoal compressionGoal(const SkeletonOptions& options, double tolerance, double rowSize, int attempt);

/// The same for a rough kernel. `entrySize` is the root mean square of its weaker rows and columns, and `seenRank` the
/// rank that its small boxes were seen to have, or 0.
SearchGoal searchGoal(const SkeletonOptions& options, double tolerance, double entrySize, size_t seenRank, int attempt);

/// An audited error that ends the attempts. It exceeds `tolerance` only where that is lost in rounding.
double acceptableError(const SkeletonOptions& options, double tolerance);

bool storingWholeIsCheaper(const SkeletonOptions& options, Counts counts);

}  // namespace fmm
