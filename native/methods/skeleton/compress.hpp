#pragma once

#include "methods/skeleton/rules.hpp"
#include "skeleton/compressed_kernel.hpp"

namespace fmm {

struct AuditedKernel {
  CompressedKernel kernel;
  double error;
};

/// Compresses the kernel, with more and more care, until it passes its audit. Throws Failure::accuracy if it never does.
AuditedKernel compressKernel(Job& job, const Options& options, const Tree& tree, const Points& points,
                             const KernelMatrix& matrix, double tolerance, Stopwatch& watch);

}  // namespace fmm
