// A balanced k-d tree of weighted points. Weights are kept as logarithms, so their ratios may pass the range of a
// double.
#pragma once

#include "methods/gauss/logarithm/geometry.hpp"

namespace fmm::log_gauss {

inline constexpr size_t leafSize = 64;

/// The last leaf is filled up with points of no weight.
struct Leaf {
  std::array<std::array<double, leafSize>, 3> position;
  std::array<double, leafSize> logWeight;
};

/// Box `index` of a level holds 2^height leaves, or those that are left.
struct BoxName {
  BoxName child(size_t which) const { return {height - 1, 2 * index + which}; }

  size_t height, index;
};

class SourceTree {
 public:
  struct Box {
    Bounds bounds;
    /// Of the total.
    double logWeight;
  };

  /// There is at least one source, and every weight is positive.
  SourceTree(Job& job, const Metric& metric, const Cloud& sources, std::span<const double> weights);

  BoxName root() const { return {levels_.size() - 1, 0}; }
  /// A box at the end of a level may have only its first child.
  bool has(BoxName name) const { return name.index < levels_[name.height].size(); }
  const Box& operator[](BoxName name) const { return levels_[name.height][name.index]; }
  std::span<const Leaf> leavesOf(BoxName name) const {
    const Range range = Job::blockOf(leaves_.size(), size_t{1} << name.height, name.index);
    return {leaves_.data() + range.begin, range.size()};
  }

 private:
  void addLevel(Job& job);

  Array<Leaf> leaves_;
  /// From the leaves up.
  std::vector<Array<Box>> levels_;
};

}  // namespace fmm::log_gauss
