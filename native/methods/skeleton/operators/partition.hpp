// The blocks of a rough kernel. The tree is walked in pairs of boxes, from the root down. A pair that is apart, and
// between which the kernel is smooth, is admissible. Any other is replaced by its children's pairs, where a leaf
// stands for its own children, and a pair of leaves is stored.
#pragma once

#include "methods/skeleton/operators/clues.hpp"
#include "methods/skeleton/operators/examination.hpp"

namespace fmm {

struct SearchGoal {
  EntryTolerance tolerance;
  /// The rank to expect of an admissible block.
  size_t rank;
  /// Every block is also examined on a grid with that many entries for each point.
  double gridEntriesPerPoint;
  /// Neighbouring leaves may meet through rich skeletons.
  bool rich;
  /// Beyond so many stored entries, the search ends with Failure::accuracy.
  double mostEntries = infinity;
};

class Partition {
 public:
  enum class Kind : uint8_t {
    /// Meets through the regular skeletons.
    admissible,
    /// Two leaves that touch, and meet through their rich skeletons.
    adjacent,
    stored,
  };

  struct Block {
    BoxIndex target, source;
    Kind kind;
    /// In pivots().
    Range targetPivots, sourcePivots;
  };

  /// If `symmetric`, a block also stands for its transpose. Throws Failure::memoryLimit as soon as it is clear that the
  /// stored blocks cannot fit.
  Partition(Job& job, const Tree& tree, const Points& points, const KernelMatrix& matrix, bool symmetric,
            const SearchGoal& goal, const Clues& clues);

  /// Blocks that vanish are left out.
  std::span<const Block> blocks() const { return blocks_; }
  std::span<const uint32_t> pivots(Range range) const { return std::span(pivots_).subspan(range.begin, range.size()); }
  const BoxSamples& samples(Side side) const { return side == &Box::targets && targets_ ? *targets_ : sources_; }
  const SearchGoal& goal() const { return goal_; }
  bool isSymmetric() const { return symmetric_; }

 private:
  class Search;

  SearchGoal goal_;
  bool symmetric_;
  BoxSamples sources_;
  std::optional<BoxSamples> targets_;
  Array<Block> blocks_;
  Array<uint32_t> pivots_;
};

}  // namespace fmm
