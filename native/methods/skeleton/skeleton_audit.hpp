// The charges with which a compressed kernel is audited when it is made, before any real ones are known. They are
// random and equal ones, on two samples of the matrix: a few whole rows, which cross any line along which the kernel
// misbehaves, and an even grid of entries, which meets any patch.
#pragma once

#include "accuracy/kernel_rows.hpp"
#include "accuracy/sites.hpp"
#include "methods/skeleton/operators/compressed_kernel.hpp"

namespace fmm {

class SkeletonAudit {
 public:
  SkeletonAudit(Job& job, const Points& points, const KernelMatrix& matrix, double tolerance);

  /// The size of the potential of random unit charges, at a target where it is rather small.
  double rowSize() const { return rowSize_; }

  /// The audit's worst error. What the rounding of the entries explains counts as within the tolerance.
  double errorOf(const CompressedKernel& kernel) const;
  /// The same on a third sample, between the stray points of an uneven cloud.
  double errorAmongStrays(const CompressedKernel& kernel) const;

 private:
  struct Sample {
    Sample(Job& job, const Points& points, const KernelMatrix& matrix, std::vector<uint32_t> targets,
           Array<uint32_t> sources);

    std::vector<uint32_t> targets;
    Array<uint32_t> sources;
    RowProducts rows;
  };

  /// No row counts as smaller than `usual`.
  double errorOf(const CompressedKernel& kernel, const Sample& sample, double usual) const;

  Job& job_;
  const Points& points_;
  const KernelMatrix& matrix_;
  double tolerance_;
  Sample wholeRows_, grid_;
  double rowSize_;
};

}  // namespace fmm
