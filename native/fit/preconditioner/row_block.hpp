#pragma once

#include "fit/preconditioner/stencil_layout.hpp"

namespace fmm::fit {

/// A stencil to find: at a site, from the sites that are born before `neighboursEnd`.
struct RowRequest {
  uint32_t centre;
  Birth neighboursEnd;
  /// Whether the centre goes on to the next coarser level.
  bool survives;
};

/// Stencils of sites that lie together, as rows of a sparse matrix. They number their columns among themselves, so
/// that the transpose can be applied without a lock, and in a fixed order.
struct RowBlock {
  static constexpr size_t mostRows = 256;

  struct Row {
    uint32_t centre;
    double variance;
    /// For a survivor, its noise over the variance. Its value less that times the row's is the best estimate there.
    double gain;
  };

  /// Leaves out the row of a survivor whose noise hardly matters.
  RowBlock(const System& system, ReadNumbers noise, StencilShape shape, std::span<const RowRequest> requests);

  /// Sets each row's product with `values`.
  void multiply(ReadNumbers values);
  /// Sets `sums` to the rows times their `products`.
  void multiplyTransposed();

  size_t width;
  Array<Row> rows;
  /// By row and entry. The first points into `slots`.
  Array<uint16_t> columns;
  Numbers coefficients;
  Array<uint32_t> slots;
  /// By row, and by column.
  Numbers products, sums;
};

}  // namespace fmm::fit
