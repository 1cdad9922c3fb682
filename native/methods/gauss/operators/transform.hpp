// The Gauss transform among a set of cells, through their expansions.
#pragma once

#include "base/stopwatch.hpp"
#include "methods/gauss/operators/cell_operators.hpp"
#include "methods/gauss/operators/sweeps.hpp"
#include "pairs/p2p.hpp"

namespace fmm {

class GaussTransform {
 public:
  /// Cells meet if they are at most `range` apart on every axis.
  GaussTransform(Job& job, int dim, Array<Cell> cells, double sigma, int range, int terms);

  /// Each input is one stage of progress.
  void add(Job& job, const PairArrays& arrays, Quantities quantities, Stopwatch& watch) const;

  uint64_t translations() const { return sweeps_.translations; }
  double flopsPerTranslation() const { return 2.0 * shape_.terms * static_cast<double>(shape_.size()); }

 private:
  /// `step` leads from the source's cell to the target's.
  size_t matrixAt(int64_t step) const { return (step + range_) * shape_.terms * ExpansionShape::padded(shape_.terms); }

  Array<Cell> cells_;
  ExpansionShape shape_;
  int range_;
  Sweeps sweeps_;
  Array<double> matrices_;
};

}  // namespace fmm
