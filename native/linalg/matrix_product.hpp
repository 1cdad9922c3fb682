#pragma once

#include "base/isa.hpp"
#include "linalg/matrix.hpp"

namespace fmm {

/// Sets `product` to left·right, for matrices of any size and alignment.
void multiplyMatrices(MatrixView left, MatrixView right, MatrixView product);

/// The same for one instruction set.
template <Isa>
void multiplyMatricesFor(MatrixView left, MatrixView right, MatrixView product);

}  // namespace fmm
