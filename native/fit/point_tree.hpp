// A k-d tree down to single points, which also orders them from coarse to fine.
//
// A node is the bounds of its points, and is cut across the middle of its longest side. One of its points represents
// it. The half without that point needs a representative of its own, which is thus born at the cut. The points that are
// born of large nodes cover the data evenly, whatever its density, much as in a maximin ordering.
#pragma once

#include "base/job.hpp"
#include "geometry/vector.hpp"

namespace fmm::fit {

struct Extent {
  static Extent around(std::span<const Vector> points);

  Vector centre() const { return 0.5 * low + 0.5 * high; }
  double squaredSize() const { return (high - low).square(); }
  double squaredDistanceTo(const Extent& other) const {
    double sum = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double gap = std::max(std::max(low[axis] - other.high[axis], other.low[axis] - high[axis]), 0.0);
      sum += gap * gap;
    }
    return sum;
  }

  Vector low, high;
};

/// A place in the order from coarse to fine.
struct Birth {
  bool isBefore(Birth other) const {
    return squaredSize == other.squaredSize ? node < other.node : squaredSize > other.squaredSize;
  }

  double squaredSize;
  uint32_t node;
};

class PointTree {
 public:
  /// A node's number is the slot at which it is cut. So the numbers run from 1, in the order of space.
  static constexpr uint32_t noNode = 0;

  struct Node {
    Extent extent;
    double squaredSize;
    Range slots;
    /// noNode for a single point.
    std::array<uint32_t, 2> children;
    uint32_t representative, born;
  };

  /// There must be a point. Those that coincide end up side by side.
  PointTree(Job& job, std::span<const Vector> given);

  size_t size() const { return points.size(); }
  Birth birthAt(uint32_t node) const { return {nodes[node].squaredSize, node}; }
  Range slotsOfChild(uint32_t node, int half) const {
    return half == 0 ? Range{nodes[node].slots.begin, node} : Range{node, nodes[node].slots.end};
  }

  /// By slot: the point, where it was among the given ones, and when it is born.
  Array<Vector> points;
  Array<uint32_t> indices;
  Array<Birth> births;
  Array<Node> nodes;
  uint32_t root = noNode, firstBorn = 0;

 private:
  uint32_t cut(Range slots);
  uint32_t slotNearest(const Vector& centre, Range slots) const;
  /// Calls `body(node)` for all nodes, parents first and in parallel.
  void descend(Job& job, const std::function<void(uint32_t)>& body) const;
};

}  // namespace fmm::fit
