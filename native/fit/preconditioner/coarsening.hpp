#pragma once

#include <map>

#include "fit/preconditioner/row_block.hpp"

namespace fmm::fit {

/// Takes the sites away from fine to coarse, an octave at a time, and keeps the noise of those that are left.
class Coarsening {
 public:
  /// The sites that are born before `coarseEnd` stay to the end, and so do the anchors.
  Coarsening(const System& system, ReadNumbers noise, Birth coarseEnd);

  bool isDone() const { return octaves_.empty(); }
  /// Removes the finest level's own sites, and tells which stencils it needs.
  Array<RowRequest> beginLevel();
  /// Lowers the noise of the survivors that these rows smooth.
  void smooth(std::span<const RowBlock::Row> rows);

  ReadNumbers noise() const { return noise_; }

 private:
  bool isAnchor(uint32_t slot) const { return std::ranges::count(anchors_, slot) > 0; }

  const System& system_;
  std::span<const uint32_t> anchors_;
  Numbers noise_;
  /// The noise of the mean of all that a site stands for.
  Numbers lumped_;
  /// For a site that is gone, the one from whose node it was cut. Any other is its own heir.
  Array<uint32_t> heirs_;
  /// The nodes by the octave of their size, the smallest first, and in the order of space.
  std::map<int, Array<uint32_t>> octaves_;
};

}  // namespace fmm::fit
