// Chains of plane rotations, applied to the columns of a matrix.
#pragma once

#include <vector>

#include "base/isa.hpp"
#include "linalg/matrix.hpp"

namespace fmm {

/// Takes neighbouring columns (x, y) to (cosine·x − sine·y, sine·x + cosine·y).
struct PlaneRotation {
  double cosine, sine;
};

/// Each chain turns the columns (last − 1, last), then (last − 2, last − 1), and so on down to (first, first + 1).
struct RotationChains {
  struct Chain {
    size_t first, last;
  };
  std::vector<Chain> chains;
  /// Those of all chains, in the order of their use.
  std::vector<PlaneRotation> rotations;
};

/// Works on a few rows at a time, which stay in the cache for all chains.
void rotateColumns(const RotationChains& pending, MatrixView matrix);

/// The same for one instruction set.
template <Isa>
void rotateColumnsFor(const RotationChains& pending, MatrixView matrix);

}  // namespace fmm
