// A compression serves charges that are spread over the sources. Others can lean on entries that were too small to
// matter. An apply cannot ask the kernel, so the plan keeps a few true rows, and each result must agree with them.
#pragma once

#include "kernels/kernel_matrix.hpp"

namespace fmm {

class WitnessRows {
 public:
  WitnessRows(Job& job, const Points& points, const KernelMatrix& matrix);

  /// An estimate of the relative error of one input's potentials. Both have a plane for each part.
  double errorOf(Job& job, ReadPlanes charges, ReadPlanes potentials, size_t parts) const;

 private:
  std::vector<uint32_t> targets_, hundred_;
  Planes rows_;
};

}  // namespace fmm
