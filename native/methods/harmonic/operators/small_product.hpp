// Small matrices of scalars times columns of packs: the same product for a whole batch of expansions.
#pragma once

#include <algorithm>

#include "base/simd_pack.hpp"
#include "linalg/matrix.hpp"

namespace fmm::FMM_SIMD {

/// One coefficient of each expansion in a batch.
template <class Real>
using BatchOf = Pack<registers / 16, VecOf<Real>>;
using Batch = BatchOf<double>;

/// `count` packs, `step` apart, as the columns of a matrix with a row for each lane.
FMM_INLINE MatrixView columnsAt(Batch* first, size_t count, size_t step = 1) {
  return {reinterpret_cast<double*>(first), Batch::size, count, step * Batch::size};
}

/// Cuts `rows` rows into blocks whose sums fit the registers, with `Vectors` vectors for each row, and calls
/// `body(firstRow, count)` with each count a compile-time constant.
template <int Vectors, class Body>
FMM_INLINE void forEachRowBlock(int rows, Body body) {
  constexpr int most = std::min(12, registers * 3 / 4 / Vectors);
  for (int row = 0; row < rows;) {
    // The last two blocks share their rows evenly, because a thin block cannot keep the multipliers busy.
    const int left = rows - row, count = left <= most ? left : std::min(most, left / 2);
    unrolled<most>([&](auto i) FMM_INLINE_LAMBDA {
      if (count == i + 1) body(row, std::integral_constant<int, i + 1>{});
    });
    row += count;
  }
}

/// out = matrix·in, for a square column-major matrix. An element is the first `Used` of `Step` packs.
template <int Used, int Step, class Real, class Batch>
FMM_INLINE void multiply(const Real* matrix, int size, const Batch* in, Batch* out) {
  forEachRowBlock<Used * Batch::parts>(size, [&](ptrdiff_t first, auto count) FMM_INLINE_LAMBDA {
    const Real* column = matrix + first;
    constexpr int elements = count * Used;
    Batch sums[count][Used];
    FMM_UNROLL for (int i = 0; i < elements; ++i) sums[i / Used][i % Used] = in[i % Used] * column[i / Used];
    for (const Batch* x = in + Step; x < in + ptrdiff_t{size} * Step; x += Step) {
      column += size;
      FMM_UNROLL for (int i = 0; i < elements; ++i) sums[i / Used][i % Used] += x[i % Used] * column[i / Used];
    }
    FMM_UNROLL for (int i = 0; i < elements; ++i) out[(first + i / Used) * Step + i % Used] = sums[i / Used][i % Used];
  });
}

}  // namespace fmm::FMM_SIMD
