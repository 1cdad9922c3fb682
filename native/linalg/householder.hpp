// A pivoted QR in progress: Qᵀ·A·Π = [R₁₁ R₁₂; 0 R₂₂], where R₁₁ is triangular and R₂₂ is what is left.
#pragma once

#include <vector>

#include "base/job.hpp"
#include "linalg/columns.hpp"
#include "linalg/matrix.hpp"
#include "linalg/truncation.hpp"

namespace fmm::FMM_SIMD {

class Householder {
 public:
  /// Copies the matrix, and factors it as far as the truncation asks.
  Householder(Job& job, MatrixView matrix, Truncation truncation);

  size_t rank() const { return rank_; }
  /// Column j of R, divided by 2^exponent(). Below the diagonal of R₁₁ it holds the reflector.
  const double* column(size_t j) const { return columns_[j].values; }
  int exponent() const { return exponent_; }
  /// The padded length of a column.
  size_t end() const { return end_; }
  /// Q is the product of these, as long as no columns were exchanged.
  Reflector reflector(size_t j) const { return {columns_[j].values, j, columns_[j].weight}; }
  std::vector<uint32_t> order() const;
  /// ‖R₂₂‖, divided by 2^exponent(), as of the last call of factor().
  double residual() const { return residual_; }

  /// Puts a column from outside R₁₁ in the place of one inside, and makes R₁₁ triangular again.
  void exchange(size_t inside, size_t outside);
  /// Goes on until R₂₂ is within the truncation, which an exchange may have undone.
  void factor();

 private:
  struct Column {
    double* values;
    /// The squared norm from row `reflected` on, times unit_²: by downdating, and as it was last summed.
    double square, summedSquare;
    double weight;
    /// How many reflectors it has met.
    size_t reflected;
    uint32_t index;
  };

  void copyIn(MatrixView matrix);
  void keepInRange(double largest);
  double largestLeft() const;
  void measure(double largest);
  double squareLeft() const;
  void advance();
  size_t choosePivot();
  void eliminate(size_t pivot);
  template <int Count>
  void reflectUpTo(Column* group, size_t count);
  void catchUp();
  void retreat(size_t leastRank);
  void clearReflector(size_t j);

  Job& job_;
  size_t end_, maxRank_;
  /// The most reflectors that a column may be behind.
  size_t panel_;
  Array<double> values_;
  Array<Column> columns_;
  size_t rank_ = 0;
  int exponent_ = 0;
  /// A power of two that keeps the squares of R₂₂ in range. It follows R₂₂ down, so no grading is too steep.
  double unit_ = 1;
  double limit_ = 0, residual_ = 0;
};

}  // namespace fmm::FMM_SIMD
