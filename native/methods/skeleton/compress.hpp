#pragma once

#include "plan/problem.hpp"
#include "skeleton/compressed_kernel.hpp"

namespace fmm {

struct Compression {
  CompressedKernel kernel;
  double error;
};

Compression compressKernel(Job& job, const Options& options, const Tree& tree, const Points& points,
                           const KernelMatrix& matrix, double tolerance, Stopwatch& watch);

}  // namespace fmm
