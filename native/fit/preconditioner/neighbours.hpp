#pragma once

#include "base/precision.hpp"
#include "fit/point_tree.hpp"

namespace fmm::fit {

/// Finds nearest neighbours among the points that are born early enough. It is fastest if each query is near the last.
class NeighbourSearch {
 public:
  struct Neighbour {
    bool operator<(const Neighbour& other) const {
      return square != other.square ? square < other.square : slot < other.slot;
    }

    double square;
    uint32_t slot;
  };

  NeighbourSearch(const PointTree& tree, size_t count) : tree_(tree), count_(count), found_(3 * count + scanned) {}

  /// Other than `slot` itself, with the farthest last. There must be enough of them.
  std::span<const Neighbour> nearest(uint32_t slot, Birth before);

 private:
  /// A node with so few points is searched faster in one sweep than through its children.
  static constexpr size_t scanned = 48;

  void collect(uint32_t slot, Birth before);
  void keepNearest();

  const PointTree& tree_;
  size_t count_;
  /// The square of the radius within which it looks.
  double reach_ = infinity;
  /// The first `size_` count.
  std::vector<Neighbour> found_;
  size_t size_ = 0;
  std::vector<uint32_t> waiting_;
};

}  // namespace fmm::fit
