// Full tensors of n numbers along each axis, and the maps that act on one axis at a time.
#pragma once

#include <span>

#include "base/memory.hpp"
#include "linalg/matrix.hpp"
#include "methods/chebyshev/operators/terms.hpp"

namespace fmm {

/// A square matrix, stored both ways round.
class AxisMap {
 public:
  /// From the values at the n Chebyshev nodes to the coefficients of their interpolant.
  static const AxisMap& interpolation(size_t n);
  /// Row k is the series of Tₖ on the lower or upper half of its interval. Its leading blocks serve any degree.
  static const AxisMap& halving(bool upper);

  /// The leading n × n block.
  MatrixView view(size_t n, bool transposed) const;

 private:
  template <class Entry>
  AxisMap(size_t n, Entry entry);

  size_t n_;
  std::array<std::vector<double>, 2> entries_;
};

class Tensor {
 public:
  Tensor(int dim, const std::shared_ptr<Budget>& budget) : terms_(Terms::in(dim)), cells_(budget), spare_(budget) {}

  static size_t cellsIn(int dim, size_t n) { return dim == 1 ? n : dim == 2 ? n * n : n * n * n; }

  /// Makes it a tensor of zeros.
  void reset(size_t n);
  /// The same, but for the terms of an expansion.
  void load(size_t n, const double* expansion, int degree);
  void addTo(double* expansion, int degree) const;
  /// Applies a map, or its transpose, along each axis.
  void transform(const std::array<const AxisMap*, 3>& maps, bool transposed);
  void transform(const AxisMap& map, bool transposed) { transform({&map, &map, &map}, transposed); }

  std::span<double> cells() { return cells_; }

 private:
  const Terms& terms_;
  size_t n_ = 0;
  Array<double> cells_, spare_;
};

}  // namespace fmm
