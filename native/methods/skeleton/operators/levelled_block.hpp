// A block of the kernel whose weak rows and columns are scaled up, so that a decomposition is as accurate for each of
// them as it is for the strongest. Rough kernels vanish, or fall by hundreds of digits, within one block.
#pragma once

#include <span>

#include "linalg/interpolative.hpp"

namespace fmm {

/// The error allowed in the entries of a row or a column, as a root mean square. Either bound suffices.
struct EntryTolerance {
  double absolute;
  /// To the variation along the rows, since charges may add up to zero.
  double relative;
  /// If the singular values level off below this share of the entries, that is the kernel's own rounding noise.
  double noiseCeiling;
};

class LevelledBlock {
 public:
  /// The rows of `entries` are targets.
  LevelledBlock(Job& job, MatrixView entries, EntryTolerance tolerance);
  LevelledBlock transposed() const;

  size_t rows() const { return rowScales_.size(); }
  size_t columns() const { return columnScales_.size(); }
  /// False if a row or column that matters is too weak to be scaled up, or has lost digits to underflow.
  bool isLevel() const { return isLevel_; }

  /// A decomposition of the original entries. If it meets rounding noise, the tolerance stays raised to that.
  Interpolative columnSkeleton(size_t maxRank = SIZE_MAX);

  /// How well a column skeleton that is fitted to some rows predicts all rows.
  struct Prediction {
    /// For each row, the norm of its residual, in units of what the tolerance allows.
    std::vector<double> misses;
    /// The entry that looks most out of place.
    uint32_t oddRow, oddColumn;
  };
  Prediction predictFrom(std::span<const uint32_t> fitted);

 private:
  MatrixView view() { return {values_.data(), rows(), columns(), rows()}; }
  double allowedNorm() const;
  bool findNoise(size_t maxRank);

  Job& job_;
  Array<double> values_;
  std::vector<double> rowScales_, columnScales_;
  /// For one levelled entry: the error allowed, its noise, and the most that the noise may turn out to be.
  double allowed_ = 0, noise_ = 0, mostNoise_ = 0;
  bool isLevel_ = true;
};

}  // namespace fmm
