#include "linalg/block_matrix.hpp"

namespace fmm {

void addBlockProduct(Job& job, BlockMatrix matrix, const double* x, std::span<double> y) {
  withActiveIsa([&]<Isa isa>() { addBlockProductFor<isa>(job, matrix, x, y); });
}

}  // namespace fmm
