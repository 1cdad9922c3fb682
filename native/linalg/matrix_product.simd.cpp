// Tiles of the product stay in registers. Those at the edges overlap their neighbours, so none is partly filled.
#include "linalg/matrix_product.hpp"

#include <algorithm>

#include "base/simd_pack.hpp"

namespace fmm::FMM_SIMD {
namespace {

constexpr size_t tileCols = 4;

template <int Parts>
void multiplyInTiles(MatrixView left, MatrixView right, MatrixView product) {
  using Rows = Pack<Parts>;
  for (size_t i = 0; i < product.rows; i += Rows::size) {
    const size_t row = std::min(i, product.rows - Rows::size);
    for (size_t j = 0; j < product.cols; j += tileCols) {
      size_t cols[tileCols];
      Rows sums[tileCols];
      FMM_UNROLL for (size_t c = 0; c < tileCols; ++c) {
        cols[c] = std::min(j + c, product.cols - 1);
        sums[c] = Rows::all(0);
      }
      for (size_t k = 0; k < left.cols; ++k) {
        const Rows part = Rows::at(&left(row, k));
        FMM_UNROLL for (size_t c = 0; c < tileCols; ++c) sums[c] += part * right(k, cols[c]);
      }
      FMM_UNROLL for (size_t c = 0; c < tileCols; ++c) {
        FMM_UNROLL for (size_t p = 0; p < Parts; ++p) store(&product(row + p * lanes, cols[c]), sums[c].part[p]);
      }
    }
  }
}

void multiply(MatrixView left, MatrixView right, MatrixView product) {
  if (product.rows >= Pack<2>::size) return multiplyInTiles<2>(left, right, product);
  if (product.rows >= Pack<1>::size) return multiplyInTiles<1>(left, right, product);
  for (size_t j = 0; j < product.cols; ++j) {
    for (size_t i = 0; i < product.rows; ++i) {
      double sum = 0;
      for (size_t k = 0; k < left.cols; ++k) sum += left(i, k) * right(k, j);
      product(i, j) = sum;
    }
  }
}

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
void multiplyMatricesFor<FMM_SIMD::thisIsa>(MatrixView left, MatrixView right, MatrixView product) {
  FMM_SIMD::multiply(left, right, product);
}

}  // namespace fmm
