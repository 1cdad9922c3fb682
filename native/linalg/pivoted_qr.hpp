// Householder QR with column pivoting, which stops at a tolerance or a rank.
#pragma once

#include <cstdint>
#include <vector>

#include "base/isa.hpp"
#include "base/job.hpp"
#include "linalg/matrix.hpp"
#include "linalg/truncation.hpp"

namespace fmm {

/// A[:, order] ≈ Q·R. Both factors are column-major, without gaps.
struct PivotedQr {
  size_t rank;
  std::vector<uint32_t> order;
  /// rows × rank, with orthonormal columns.
  Array<double> q;
  /// rank × cols, upper trapezoidal, with a positive, falling diagonal.
  Array<double> r;
  /// The Frobenius norm of what is left.
  double residual;
};

/// Works on a copy of `matrix`, on the calling thread. Throws Failure::outOfRange if R overflows.
PivotedQr pivotedQr(Job& job, MatrixView matrix, Truncation truncation);

/// The same for one instruction set.
template <Isa>
PivotedQr pivotedQrFor(Job& job, MatrixView matrix, Truncation truncation);

}  // namespace fmm
