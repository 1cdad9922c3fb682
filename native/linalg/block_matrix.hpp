// A matrix tiled with blocks, each of them dense or of low rank.
#pragma once

#include <cstdint>
#include <span>

#include "base/isa.hpp"
#include "base/job.hpp"

namespace fmm {

/// A dense block holds its entries. Another is Uᵀ·V, and holds U (rank × rows), then V (rank × cols). All go by rows.
struct MatrixBlock {
  static constexpr uint32_t dense = UINT32_MAX;

  size_t storage() const { return rank == dense ? size_t{rows} * cols : rank * (size_t{rows} + cols); }

  uint32_t row, col, rows, cols, rank;
};

struct BlockMatrix {
  std::span<const MatrixBlock> blocks;
  /// The numbers of one block after those of the other.
  const double* values;
};

/// Adds matrix·x to y, in parallel, with the same bits on any number of threads.
void addBlockProduct(Job& job, BlockMatrix matrix, const double* x, std::span<double> y);

/// The same for one instruction set.
template <Isa>
void addBlockProductFor(Job& job, BlockMatrix matrix, const double* x, std::span<double> y);

}  // namespace fmm
