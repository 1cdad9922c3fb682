// The points at which a box is examined for roughness.
//
// A box is divided into cells by farthest-point sampling (Gonzalez, Theor. Comput. Sci. 38, 1985), which spreads them
// over its space whatever the density, and begins with its extreme points. Each cell gives its centre and, unless that
// is alone, a twin. A box picks both among those of its children, so what a parent has seen, its children see again.
#pragma once

#include <span>

#include "geometry/tree.hpp"

namespace fmm {

struct SampleCell {
  /// Slots. They are equal if the cell has only one point.
  uint32_t centre, twin;
};

/// Along the axis on which two slots differ most. Squares could underflow in a tight cluster.
double distanceBetween(const PointSet& set, uint32_t a, uint32_t b);

/// At most `count` cells for the points of a range.
Array<SampleCell> cellsOf(Job& job, const PointSet& set, Range points, size_t count);

/// The rows, or the columns, of an examined block: the centres, then the twins, then further points.
struct BoxSample {
  /// `further` is sorted.
  BoxSample(Job& job, std::span<const SampleCell> cells, std::span<const uint32_t> further);

  Array<uint32_t> slots;
  /// Two sets of places in `slots`, each with one point of every cell.
  std::array<std::vector<uint32_t>, 2> folds;
};

class BoxSamples {
 public:
  /// `gridLines` are the sorted slots of one side of a grid over the whole matrix.
  BoxSamples(Job& job, const Tree& tree, const PointSet& set, Side side, size_t cellsPerBox, Array<uint32_t> gridLines);

  std::span<const uint32_t> gridLinesIn(BoxIndex box) const;
  /// The box's cells with its grid lines, or all of a leaf.
  BoxSample of(BoxIndex box) const;
  std::span<const SampleCell> cells(BoxIndex box) const { return cells_[box]; }

 private:
  Job& job_;
  const Tree& tree_;
  Side side_;
  Array<Array<SampleCell>> cells_;
  Array<uint32_t> gridLines_;
};

}  // namespace fmm
