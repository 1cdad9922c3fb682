#include "linalg/plane_rotations.hpp"

#include <algorithm>
#include <memory>

#include "base/simd.hpp"

namespace fmm {
namespace FMM_SIMD {
namespace {

constexpr size_t vectorsPerBand = 4, bandRows = vectorsPerBand * lanes;

/// The column that two rotations in a row share stays in registers.
void rotateBand(const RotationChains& pending, double* band) {
  const PlaneRotation* rotation = pending.rotations.data();
  for (const auto [first, last] : pending.chains) {
    Vec right[vectorsPerBand];
    FMM_UNROLL for (size_t v = 0; v < vectorsPerBand; ++v) right[v] = load(band + last * bandRows + v * lanes);
    for (size_t j = last; j > first; --j) {
      const auto [cosine, sine] = *rotation++;
      FMM_UNROLL for (size_t v = 0; v < vectorsPerBand; ++v) {
        const Vec left = load(band + (j - 1) * bandRows + v * lanes);
        store(band + j * bandRows + v * lanes, sine * left + cosine * right[v]);
        right[v] = cosine * left - sine * right[v];
      }
    }
    FMM_UNROLL for (size_t v = 0; v < vectorsPerBand; ++v) store(band + first * bandRows + v * lanes, right[v]);
  }
}

}  // namespace
}  // namespace FMM_SIMD

template <>
void rotateColumnsFor<FMM_SIMD::thisIsa>(const RotationChains& pending, MatrixView matrix) {
  using namespace FMM_SIMD;
  std::vector<double> storage((matrix.cols + 1) * bandRows);
  void* start = storage.data();
  size_t room = storage.size() * sizeof(double);
  auto* band = static_cast<double*>(std::align(sizeof(Vec), matrix.cols * bandRows * sizeof(double), start, room));
  for (size_t top = 0; top < matrix.rows; top += bandRows) {
    const size_t rows = std::min(bandRows, matrix.rows - top);
    for (size_t j = 0; j < matrix.cols; ++j) std::copy_n(matrix.column(j) + top, rows, band + j * bandRows);
    rotateBand(pending, band);
    for (size_t j = 0; j < matrix.cols; ++j) std::copy_n(band + j * bandRows, rows, matrix.column(j) + top);
  }
}

}  // namespace fmm
