// First V·x for each block, then the sums for each strip of rows, so that no two tasks write to the same place.
#include "linalg/block_matrix.hpp"

#include "linalg/columns.hpp"

namespace fmm::FMM_SIMD {
namespace {

constexpr size_t rowsPerTask = 256, blocksPerTask = 16;
constexpr int rowsAtOnce = 4;

template <int Count>
FMM_INLINE void addDots(const double* rows, size_t length, const double* x, double* y) {
  Vec sums[Count] = {};
  size_t j = 0;
  for (; j + lanes <= length; j += lanes) {
    FMM_UNROLL for (size_t i = 0; i < Count; ++i) sums[i] += load(rows + i * length + j) * load(x + j);
  }
  FMM_UNROLL for (size_t i = 0; i < Count; ++i) {
    double sum = total(sums[i])[0];
    for (size_t last = j; last < length; ++last) sum += rows[i * length + last] * x[last];
    y[i] += sum;
  }
}

/// y += A·x, for a row-major A.
void addProduct(const double* a, size_t rows, size_t cols, const double* x, double* y) {
  size_t i = 0;
  for (; i + rowsAtOnce <= rows; i += rowsAtOnce) addDots<rowsAtOnce>(a + i * cols, cols, x, y + i);
  for (; i < rows; ++i) addDots<1>(a + i * cols, cols, x, y + i);
}

/// y += Aᵀ·x, for a row-major A.
void addTransposedProduct(const double* a, size_t rows, size_t cols, size_t stride, const double* x, double* y) {
  for (size_t i = 0; i < rows; ++i, a += stride) {
    const double factor = x[i];
    size_t j = 0;
    for (; j + lanes <= cols; j += lanes) store(y + j, load(y + j) + factor * load(a + j));
    for (; j < cols; ++j) y[j] += factor * a[j];
  }
}

void multiply(Job& job, BlockMatrix matrix, const double* x, std::span<double> y) {
  struct Place {
    const double* values;
    size_t firstWeight;
  };
  const std::span<const MatrixBlock> blocks = matrix.blocks;
  Array<Place> places(blocks.size(), job.budget());
  Place next{matrix.values, 0};
  for (size_t b = 0; b < blocks.size(); ++b) {
    places[b] = next;
    next.values += blocks[b].storage();
    if (blocks[b].rank != MatrixBlock::dense) next.firstWeight += blocks[b].rank;
  }

  Array<double> weights(next.firstWeight, 0.0, job.budget());
  job.forEachBlock(blocks.size(), blocksPerTask, [&](Range range) {
    for (size_t b = range.begin; b < range.end; ++b) {
      const MatrixBlock& block = blocks[b];
      if (block.rank == MatrixBlock::dense) continue;
      const double* v = places[b].values + size_t{block.rank} * block.rows;
      addProduct(v, block.rank, block.cols, x + block.col, weights.data() + places[b].firstWeight);
    }
  });

  job.forEachBlock(y.size(), rowsPerTask, [&](Range strip) {
    for (size_t b = 0; b < blocks.size(); ++b) {
      const MatrixBlock& block = blocks[b];
      const size_t begin = std::max(strip.begin, block.row), end = std::min(strip.end, block.row + block.rows);
      if (begin >= end) continue;
      const size_t skipped = begin - block.row;
      if (block.rank == MatrixBlock::dense) {
        addProduct(places[b].values + skipped * block.cols, end - begin, block.cols, x + block.col, &y[begin]);
      } else if (block.rank > 0) {
        addTransposedProduct(places[b].values + skipped, block.rank, end - begin, block.rows,
                             &weights[places[b].firstWeight], &y[begin]);
      }
    }
  });
}

}  // namespace
}  // namespace fmm::FMM_SIMD

namespace fmm {

template <>
void addBlockProductFor<FMM_SIMD::thisIsa>(Job& job, BlockMatrix matrix, const double* x, std::span<double> y) {
  FMM_SIMD::multiply(job, matrix, x, y);
}

}  // namespace fmm
