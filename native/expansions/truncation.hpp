// How much of an expansion an interaction needs. The order is set by the closest interactions, and more distant ones
// reach the same error with fewer terms.
#pragma once

#include "tree/offsets.hpp"

namespace fmm {

/// The degree for points at `distance` box widths from an expansion's centre.
int degreeAtDistance(int dim, int order, double distance);

/// The degree for a translation across `offset`.
int degreeAtOffset(int dim, int order, Offset offset);

/// Along the axis of a 3-D translation, the terms with m above this are smaller than the truncation error.
int azimuthalLimit(int degree);

}  // namespace fmm
