#pragma once

#include "tree/cloud.hpp"
#include "tree/cube.hpp"

namespace fmm {

/// A cube around `bounds`, in normalised coordinates, whose boxes on some level hold about `pointsPerLeaf` of the
/// typical points of `cloud`. The tightest cube would let that number jump 2^dim-fold from one size of problem to the
/// next. Its width has few mantissa bits, so that the centres of all boxes are exact. A `tight` root accepts that jump,
/// for kernels whose largest boxes cost the most.
Cube chooseRoot(const Bounds& bounds, const Cloud& cloud, const Normalisation& normalise, double pointsPerLeaf,
                bool tight);

}  // namespace fmm
