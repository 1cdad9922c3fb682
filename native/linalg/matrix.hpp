#pragma once

#include <cstddef>

namespace fmm {

/// A column-major matrix in somebody else's memory.
struct MatrixView {
  double* column(size_t j) const { return data + j * stride; }
  double& operator()(size_t i, size_t j) const { return data[j * stride + i]; }

  double* data;
  size_t rows, cols, stride;
};

}  // namespace fmm
