// An apply may not call the kernel, so a compressed kernel is audited once, when it is made. Two samples of it are
// compared with the true matrix, through their products with random charges and with equal ones: a few whole rows,
// which cross any line along which the kernel misbehaves, and an even grid of entries, which meets any patch.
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
  struct Sample {
    Sample(Job& job, const KernelMatrix& matrix, std::vector<uint32_t> targets, Array<uint32_t> sources);
    double errorOf(Job& job, const CompressedKernel& kernel, double sizePerSource) const;

    std::vector<uint32_t> targets;
    Array<uint32_t> sources;
    Planes charges;
    ProbeRows rows;
  };

  Job& job_;
  Sample wholeRows_, grid_;
  double rowSize_;
};

}  // namespace fmm
