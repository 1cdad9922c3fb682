// How large a sum's fields are at a typical target, by direct sums at a few.
#pragma once

#include "geometry/tree.hpp"
#include "pairs/p2p.hpp"

namespace fmm {

/// The potential's magnitude and the gradient's. That of a field that was not asked for is 0.
using FieldSizes = std::array<double, 2>;

/// For unit charges of random sign. That is the 2-norm of a row of the kernel's matrix.
FieldSizes sizesOfRows(Job& job, const P2PSpec& spec, const Points& points);

/// For the weakest of the given inputs that has a field at all.
FieldSizes sizesOfFields(Job& job, const P2PSpec& spec, const Points& points, const PairArrays& arrays);

}  // namespace fmm
