#include "linalg/cholesky.hpp"

#include "base/simd_pack.hpp"

namespace fmm::FMM_SIMD {
namespace {

/// Four columns of two vectors stay in registers.
void eliminateColumns(const double* pivots, size_t first, const double* reciprocals, double* strip) {
  using Rows = Pack<2>;
  constexpr size_t height = Cholesky::stripRows, columns = 4;
  for (size_t block = 0; block < height; block += columns) {
    Rows sums[columns];
    FMM_UNROLL for (size_t c = 0; c < columns; ++c) sums[c] = Rows::at(strip + (first + block + c) * height);
    for (size_t k = 0; k < (reciprocals ? first + block : first); ++k) {
      const Rows known = Rows::at(strip + k * height);
      FMM_UNROLL for (size_t c = 0; c < columns; ++c) sums[c] = sums[c] - known * pivots[k * height + block + c];
    }
    FMM_UNROLL for (size_t c = 0; c < columns; ++c) {
      if (reciprocals) {
        FMM_UNROLL for (size_t k = 0; k < c; ++k) sums[c] =
            sums[c] - sums[k] * pivots[(first + block + k) * height + block + c];
        sums[c] = sums[c] * reciprocals[block + c];
      }
      sums[c].storeAt(strip + (first + block + c) * height);
    }
  }
}

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
void eliminateFor<FMM_SIMD::thisIsa>(const double* pivots, size_t first, const double* reciprocals, double* strip) {
  for (size_t row = 0; row < Cholesky::stripRows; row += FMM_SIMD::Pack<2>::size)
    FMM_SIMD::eliminateColumns(pivots, first, reciprocals, strip + row);
}

}  // namespace fmm
