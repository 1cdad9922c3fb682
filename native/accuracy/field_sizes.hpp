// How large a sum's fields are at a typical target, by direct sums at a few.
#pragma once

#include "accuracy/reading.hpp"
#include "geometry/tree.hpp"
#include "pairs/p2p.hpp"

namespace fmm {

/// The magnitudes of the potential, the gradient and the Hessian. That of a field that was not asked for is 0.
using FieldSizes = ByField<double>;

/// For unit charges of random sign. That is the 2-norm of a row of the kernel's matrix.
FieldSizes sizesOfRows(Job& job, const P2PSpec& spec, const Points& points);

/// For the weakest of the given inputs that has a field at all.
FieldSizes sizesOfFields(Job& job, const P2PSpec& spec, const Points& points, const PairArrays& arrays);

}  // namespace fmm
