// A small matrix of scalars times a column of packs: the same product for a whole batch of expansions.
#pragma once

#include "base/simd.hpp"

namespace fmm::FMM_SIMD {

/// One coefficient of each expansion in a batch.
using Batch = Pack<2>;

template <class T>
struct Strided {
  T* first;
  ptrdiff_t step;
  FMM_INLINE T& operator[](ptrdiff_t i) const { return first[i * step]; }
};

/// `Rows` rows of the product, with all their sums in registers.
template <int Rows>
FMM_INLINE void multiplyRows(const double* matrix, int rows, int columns, Strided<const Batch> in, Strided<Batch> out) {
  Batch sums[Rows];
  unrolled<Rows>([&](auto row) { sums[row] = in[0] * matrix[row]; });
  for (int column = 1; column < columns; ++column) {
    matrix += rows;
    const Batch x = in[column];
    unrolled<Rows>([&](auto row) { sums[row] += x * matrix[row]; });
  }
  unrolled<Rows>([&](auto row) { out[row] = sums[row]; });
}

/// out = matrix·in, for a column-major matrix. Returns the end of the matrix.
[[gnu::flatten, gnu::noinline]] inline const double* multiply(const double* matrix, int rows, int columns,
                                                              Strided<const Batch> in, Strided<Batch> out) {
  constexpr int mostRows = registers / 2 - 2;
  for (int row = 0; row < rows;) {
    // The last two blocks share their rows evenly, because a thin block cannot keep the multipliers busy.
    const int left = rows - row, count = left <= mostRows ? left : std::min(mostRows, left / 2);
    unrolled<mostRows>([&](auto i) {
      if (count == i + 1) multiplyRows<i + 1>(matrix + row, rows, columns, in, {&out[row], out.step});
    });
    row += count;
  }
  return matrix + ptrdiff_t{rows} * columns;
}

}  // namespace fmm::FMM_SIMD
