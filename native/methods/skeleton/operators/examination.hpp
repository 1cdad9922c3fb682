// Whether the kernel is smooth between two boxes, judged by two-fold cross-validation on a sample of their block.
//
// A low rank alone proves little, since one odd entry adds just one to it. So a skeleton of the columns is fitted to
// one point of each cell of targets, and must predict all the other rows. Then the twins take the place of the
// centres, and then rows and columns change roles. An anomaly that any one entry meets is missing from some fit.
// Factors that depend on x or on y alone pass, however they jump.
#pragma once

#include <optional>

#include "methods/skeleton/operators/box_samples.hpp"
#include "methods/skeleton/operators/levelled_block.hpp"
#include "methods/skeleton/operators/sampled_blocks.hpp"

namespace fmm {

struct Verdict {
  /// The worst miss of a prediction, in units of the tolerance. It is infinite if the rank is too high for one.
  double miss = 0;
  /// An anomaly that so few entries met that the samples of smaller boxes might take it for a product of two factors.
  std::optional<Entry> speck;
  /// Unless the block is rough: the slots of rows that span all of its rows, and of columns that span its columns.
  std::vector<uint32_t> targetPivots, sourcePivots;

  /// A prediction extrapolates towards the other box, where the kernel varies most. On smooth kernels it was measured
  /// to miss by a few times the error of its fit.
  static constexpr double allowance = 16;
  /// A miss just above that is more likely an unlucky extrapolation than an anomaly.
  static constexpr double beyondDoubt = 8 * allowance;

  bool isRough() const { return miss > allowance; }
};

/// A block whose rank reaches `maxRank` is rough. A sample without twins is only judged by that.
Verdict examine(Job& job, MatrixView entries, const BoxSample& targets, const BoxSample& sources,
                EntryTolerance tolerance, size_t maxRank);

}  // namespace fmm
