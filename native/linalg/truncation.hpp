#pragma once

#include <cstddef>
#include <cstdint>

namespace fmm {

/// A factorisation stops at `maxRank`, or once the Frobenius norm of what is left is at most `absolute`, or at most
/// `relative` times that of the whole matrix.
struct Truncation {
  double absolute = 0, relative = 0;
  size_t maxRank = SIZE_MAX;
};

}  // namespace fmm
