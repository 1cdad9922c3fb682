// Matrices as values, for code that should read like its formulas.
#pragma once

#include "base/job.hpp"
#include "linalg/matrix.hpp"
#include "linalg/truncation.hpp"

namespace fmm {

/// A column-major matrix that owns its numbers. They start out unset.
struct Dense {
  Dense(Job& job, size_t rows, size_t cols) : job(&job), rows(rows), cols(cols), values(rows * cols, job.budget()) {}
  Dense(Job& job, Array<double> values, size_t rows, size_t cols)
      : job(&job), rows(rows), cols(cols), values(std::move(values)) {}

  double& operator()(size_t i, size_t j) { return values[j * rows + i]; }
  double operator()(size_t i, size_t j) const { return values[j * rows + i]; }
  MatrixView view() const { return {const_cast<double*>(values.data()), rows, cols, rows}; }

  bool isFinite() const;
  Dense transposed() const;
  /// The same numbers, with a new length of the columns.
  Dense reshaped(size_t newRows, size_t newCols) && { return {*job, std::move(values), newRows, newCols}; }
  /// Of each stretch of `period` rows, those that are listed.
  Dense someRows(std::span<const size_t> kept, size_t period) const;

  /// Pays for the numbers, and can stop a long operation on them.
  Job* job;
  size_t rows, cols;
  Array<double> values;
};

Dense operator*(const Dense& left, const Dense& right);

/// A ≈ Q·R by the pivoted QR, with the columns of R back in their places.
struct DenseQr {
  DenseQr(Job& job, const Dense& matrix, Truncation truncation);

  /// The x with A[:, pivots]·x = b, in the sense of least squares.
  Dense solve(const Dense& b) const;

  Dense q, r;
  std::vector<uint32_t> pivots;
};

}  // namespace fmm
