// Quick looks at a kernel that may be rough, before the search for its blocks.
#pragma once

#include "methods/skeleton/operators/clues.hpp"
#include "methods/skeleton/operators/levelled_block.hpp"

namespace fmm {

/// From a small grid over the whole matrix.
struct KernelSurvey {
  KernelSurvey(Job& job, const Points& points, const KernelMatrix& matrix);

  /// The root mean square of the weakest row or column that does not vanish.
  double weakestLine = 0;
  /// If the targets are the sources: ‖K − Kᵀ‖/‖K‖, and the entry that differs most from its mirror image.
  double asymmetry = 0;
  Entry leastSymmetric{};
};

/// Keeps those suspects between whose two leaves the kernel is truly rough. A skeleton can also miss a smooth kernel by
/// far, at a stray point. `rank` is the one to expect of a box.
void confirmSuspects(Job& job, const Tree& tree, const Points& points, const KernelMatrix& matrix,
                     EntryTolerance tolerance, size_t rank, Array<Entry>& suspects);

}  // namespace fmm
