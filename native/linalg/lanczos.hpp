// Virtual charges: the Gauss quadrature of a distribution of point charges, by the Lanczos method.
#pragma once

#include "base/job.hpp"

namespace fmm {

struct PointCharge {
  double position, charge;
};

/// At most p charges of each sign, in ascending order, with the same moments Σ charge·positionᵏ for k < 2p. Charges at
/// one position are added up first. Those of a sign with no more than p positions then come back as they are.
///
/// Takes O(n p² + n log n) operations on the calling thread, for finite numbers and p ≥ 1. Throws Failure::outOfRange
/// if a charge overflows.
Array<PointCharge> virtualCharges(Job& job, Array<PointCharge> charges, size_t p);

}  // namespace fmm
