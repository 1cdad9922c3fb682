#include "linalg/plane_rotations.hpp"

namespace fmm {

void rotateColumns(const RotationChains& pending, MatrixView matrix) {
  withActiveIsa([&]<Isa isa>() { rotateColumnsFor<isa>(pending, matrix); });
}

}  // namespace fmm
