// The Cholesky factor L of a dense matrix, with L·Lᵀ = A.
//
// The lower triangle is kept in strips of 16 rows, column by column. A row of L is the solution of L·x = (that row of
// A) with the rows above it, so one vector loop both factors the matrix and solves for 16 right-hand sides.
#pragma once

#include "base/isa.hpp"
#include "base/job.hpp"

namespace fmm {

class Cholesky {
 public:
  static constexpr size_t stripRows = 16;
  /// Sets entry (first + i, j) of A at `strip[j * stripRows + i]`, for i < rows and j < first + rows.
  using Fill = std::function<void(size_t first, size_t rows, double* strip)>;
  /// A task of a parallel loop cannot start another loop.
  enum Threads { all, one };

  Cholesky(Job& job, size_t size);

  /// False if A is not positive definite to rounding.
  bool factor(const Fill& fill, Threads threads);

  /// The size, rounded up to whole strips. Vectors have this length, and end in zeros.
  size_t paddedSize() const { return reciprocals_.size(); }
  /// x ← A⁻¹x.
  void solve(std::span<double> x) const;
  /// x ← L⁻¹x for 16 vectors, which are the rows of a strip.
  void solveLower(double* strip) const;

 private:
  size_t offsetOf(size_t first) const { return first * (first + stripRows) / 2; }
  void load(const Fill& fill, size_t first);
  bool factorDiagonalBlock(size_t first);

  Job* job_;
  size_t size_;
  /// The second holds 1/Lᵢᵢ.
  Array<double> strips_, reciprocals_;
};

/// Takes the columns before `first` out of the 16 columns of `strip` that start there. `pivots` is the strip of L with
/// those rows. Given its `reciprocals`, it goes on through the diagonal block.
template <Isa>
void eliminateFor(const double* pivots, size_t first, const double* reciprocals, double* strip);

}  // namespace fmm
