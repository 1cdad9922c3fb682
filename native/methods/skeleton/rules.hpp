// The tuning rules for kernels known by their entries alone.
#pragma once

#include "plan/costs.hpp"
#include "skeleton/skeletons.hpp"

namespace fmm {

LeafRule skeletonLeafRule(const Options& options);

/// `rowSize` is the 2-norm of a typical row of the matrix. Each attempt after a failed audit tries harder.
CompressionGoal compressionGoal(const Options& options, double rowSize, int attempt);

bool storingWholeIsCheaper(const Options& options, Counts counts);

}  // namespace fmm
