// An apply may not call the kernel, so a compressed kernel is audited once, when it is made: whole rows of it are
// compared with the true ones, through their products with random charges and with equal ones.
#pragma once

#include "skeleton/compressed_kernel.hpp"
#include "skeleton/probe_rows.hpp"

namespace fmm {

class SkeletonAudit {
 public:
  SkeletonAudit(Job& job, const Points& points, const KernelMatrix& matrix);

  /// The size of the potential of random unit charges, at a target where it is rather small.
  double rowSize() const { return rowSize_; }

  /// An estimate of the relative error over an unlucky hundred targets, beyond what rounding explains.
  double errorOf(const CompressedKernel& kernel) const;

 private:
  Job& job_;
  std::vector<uint32_t> targets_;
  Planes charges_;
  ProbeRows rows_;
  double rowSize_;
};

}  // namespace fmm
