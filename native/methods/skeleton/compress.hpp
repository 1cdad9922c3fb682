#pragma once

#include "base/error.hpp"
#include "methods/skeleton/operators/compressed_kernel.hpp"
#include "methods/skeleton/rules.hpp"

namespace fmm {

struct CompressionRequest {
  double tolerance;
  /// A rough kernel that would store more fails with Failure::accuracy.
  double mostEntries = infinity;
};

struct AuditedKernel {
  CompressedKernel kernel;
  /// As in SkeletonAudit.
  double error, rowSize;
};

/// A Failure::accuracy that storing the matrix whole would not cure, since only half of it would be read.
struct FalseSymmetry : Error {
  explicit FalseSymmetry(const std::string& message) : Error(Failure::accuracy, message) {}
};

/// Compresses the kernel as a smooth one and, on evidence that it is not, as a rough one, with more and more care until
/// it passes its audit. A tolerance below that of the options is met as far as the kernel's rounding noise allows.
/// Throws Failure::accuracy if not even that of the options is met.
AuditedKernel compressKernel(Job& job, const SkeletonOptions& options, const Tree& tree, const Points& points,
                             const KernelMatrix& matrix, CompressionRequest request, Stopwatch& watch);

}  // namespace fmm
