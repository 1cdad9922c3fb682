// Whole rows of a kernel's matrix at a few targets. They are computed piece by piece and never stored.
#pragma once

#include "base/norm.hpp"
#include "kernels/kernel_matrix.hpp"

namespace fmm {

struct ProbeRows {
  /// `vectors` has `count` planes with a number for each of the `sources` slots.
  ProbeRows(Job& job, const KernelMatrix& matrix, std::span<const uint32_t> targets, size_t sources, ReadPlanes vectors,
            size_t count);

  /// For each vector, its product with each row.
  Planes products;
  /// Each row's 2-norm, and the same after taking off its mean. Charges that add up to zero see only the latter.
  std::vector<double> norms, spreads;
};

}  // namespace fmm
