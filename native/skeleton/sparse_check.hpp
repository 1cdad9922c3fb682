// An audit picks points by their number, and so overlooks the few that lie far from a dense cluster. A cut-off can
// change every entry among those. This check picks points by the room around them.
#pragma once

#include "skeleton/compressed_kernel.hpp"

namespace fmm {

/// The relative error of a product with random signs, between such points. Rows count as no smaller than `rowSize`.
/// It is 0 if the points are spread evenly enough for an audit to see them all.
double errorWhereSparse(Job& job, const Tree& tree, const Points& points, const KernelMatrix& matrix,
                        const CompressedKernel& kernel, double rowSize);

}  // namespace fmm
