// Rows of a kernel's matrix at a few targets. They are computed piece by piece and never stored.
#pragma once

#include "base/norm.hpp"
#include "kernels/kernel_matrix.hpp"

namespace fmm {

struct ProbeRows {
  /// `vectors` has `count` planes with a number for each of `sources`.
  ProbeRows(Job& job, const KernelMatrix& matrix, std::span<const uint32_t> targets, std::span<const uint32_t> sources,
            ReadPlanes vectors, size_t count);

  /// For each vector, its product with each row.
  Planes products;
  /// Each row's 2-norm, and the same without its mean and its largest entry. Charges may add up to zero, or
  /// leave out a target's own place.
  std::vector<double> norms, spreads;
};

inline Array<uint32_t> everySlot(Job& job, const PointSet& set) {
  Array<uint32_t> slots(set.slots(), job.budget());
  std::iota(slots.begin(), slots.end(), 0U);
  return slots;
}

}  // namespace fmm
