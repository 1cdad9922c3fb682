// The interpolative decomposition: a few columns of a matrix, and the combinations of them that give the others.
#pragma once

#include <cstdint>
#include <vector>

#include "base/isa.hpp"
#include "base/job.hpp"
#include "linalg/matrix.hpp"
#include "linalg/truncation.hpp"

namespace fmm {

/// A[:, order[rank + j]] ≈ Σᵢ A[:, order[i]]·coefficients[j·rank + i], with no coefficient above 2 in magnitude.
struct Interpolative {
  size_t rank;
  /// The skeleton's columns, then the others.
  std::vector<uint32_t> order;
  Array<double> coefficients;
};

/// Works on a copy of `matrix`. It runs on the calling thread, which may be in a task of a parallel loop.
Interpolative interpolativeDecomposition(Job& job, MatrixView matrix, Truncation truncation);

/// The same for one instruction set.
template <Isa>
Interpolative interpolativeDecompositionFor(Job& job, MatrixView matrix, Truncation truncation);

}  // namespace fmm
