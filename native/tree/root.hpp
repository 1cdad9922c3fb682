#pragma once

#include "tree/cloud.hpp"
#include "tree/cube.hpp"

namespace fmm {

struct RootStyle {
  /// As small as can be, whatever the leaves then hold: for kernels whose largest boxes cost the most.
  bool tight = false;
  /// One of 32 widths in an octave, so that points that have moved a little get the same boxes, and their operators.
  bool rounded = false;
};

/// The longest side, or 1 for a single point.
double extentOf(const Bounds& bounds, int dim);

/// A cube of at least that width, with the data just inside its low corner. Along an axis on which the data is thinner
/// than half a leaf, it lies a third of the way up instead, which is well inside a box on every level.
Cube cubeAround(const Bounds& bounds, int dim, double width, double leafWidth);

/// A cube around `bounds`, in normalised coordinates, whose boxes on some level hold about `pointsPerLeaf` of the
/// typical points of `cloud`. The tightest cube would let that number jump 2^dim-fold from one size of problem to the
/// next. Its width has few mantissa bits, so that the centres of all boxes are exact.
Cube chooseRoot(const Bounds& bounds, const Cloud& cloud, const Normalisation& normalise, double pointsPerLeaf,
                RootStyle style);

}  // namespace fmm
