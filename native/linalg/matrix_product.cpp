#include "linalg/matrix_product.hpp"

namespace fmm {

void multiplyMatrices(MatrixView left, MatrixView right, MatrixView product) {
  withActiveIsa([&]<Isa isa>() { multiplyMatricesFor<isa>(left, right, product); });
}

}  // namespace fmm
