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

  NeighbourSearch(const PointTree& tree, size_t count) : tree_(tree), count_(count) {}

  /// Other than `slot` itself, with the farthest last. There must be enough of them.
  std::span<const Neighbour> nearest(uint32_t slot, Birth before);

 private:
  void collect(uint32_t slot, Birth before);
  void keepNearest();

  const PointTree& tree_;
  size_t count_;
  /// The square of the radius within which it looks.
  double reach_ = infinity;
  std::vector<Neighbour> found_;
  std::vector<uint32_t> waiting_;
};

}  // namespace fmm::fit
