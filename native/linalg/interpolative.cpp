#include "linalg/interpolative.hpp"

namespace fmm {

Interpolative interpolativeDecomposition(Job& job, MatrixView matrix, Truncation truncation) {
  return withActiveIsa([&]<Isa isa>() { return interpolativeDecompositionFor<isa>(job, matrix, truncation); });
}

}  // namespace fmm
