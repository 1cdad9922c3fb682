// Points and boxes, measured in bandwidths. Only differences of coordinates are scaled, so no distance loses digits.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "base/precision.hpp"
#include "geometry/cloud.hpp"

namespace fmm::log_gauss {

/// Axes beyond the dimension hold 0.
using Point = std::array<double, 3>;

/// Half of the caller's coordinates, so that no difference overflows.
inline Point positionIn(const Cloud& cloud, size_t index) {
  Point position{};
  for (int axis = 0; axis < cloud.dim; ++axis) position[axis] = cloud.values[index * cloud.dim + axis] / 2;
  return position;
}

struct Metric {
  /// The logarithm of the largest Gaussian between x and a point of the box.
  double largestExponent(const Point& x, const Bounds& box) const {
    double square = 0;
    for (int axis = 0; axis < dim; ++axis) {
      const double gap = (x[axis] - std::min(std::max(x[axis], box.low[axis]), box.high[axis])) * scale[axis];
      square += gap * gap;
    }
    return -square / 2;
  }

  double smallestExponent(const Point& x, const Bounds& box) const {
    double square = 0;
    for (int axis = 0; axis < dim; ++axis) {
      const double span = std::max(box.high[axis] - x[axis], x[axis] - box.low[axis]) * scale[axis];
      square += span * span;
    }
    return -square / 2;
  }

  static Point centreOf(const Bounds& box) {
    return {(box.low[0] + box.high[0]) / 2, (box.low[1] + box.high[1]) / 2, (box.low[2] + box.high[2]) / 2};
  }

  /// From the centre as it is rounded.
  Point radiiOf(const Bounds& box) const {
    const Point centre = centreOf(box);
    Point radii{};
    for (int axis = 0; axis < dim; ++axis)
      radii[axis] = std::max(box.high[axis] - centre[axis], centre[axis] - box.low[axis]) * scale[axis];
    return radii;
  }

  int dim;
  /// Bandwidths for a unit of position.
  Point scale;
};

/// Of one or more items that have a `position`.
template <class Item>
Bounds boundsOf(std::span<Item> items) {
  Bounds box{items[0].position, items[0].position};
  for (const Item& item : items) {
    for (size_t axis = 0; axis < 3; ++axis) {
      box.low[axis] = std::min(box.low[axis], item.position[axis]);
      box.high[axis] = std::max(box.high[axis], item.position[axis]);
    }
  }
  return box;
}

/// Moves to the front the `count` items that are lowest along the longest side of their box.
template <class Item>
void bisect(Job& job, std::span<Item> items, size_t count, const Point& radii) {
  const auto axis = std::ranges::max_element(radii) - radii.begin();
  uint16_t comparisons = 0;
  std::nth_element(items.begin(), items.begin() + count, items.end(), [&](const Item& a, const Item& b) {
    if (++comparisons == 0) job.checkpoint();
    return a.position[axis] < b.position[axis];
  });
}

/// Sorts the items so that each run of size·2^k which starts at a multiple of that is a box of a balanced k-d tree.
template <class Item>
void sortIntoRuns(Job& job, const Metric& metric, std::span<Item> items, size_t size) {
  size_t half = size;
  while (2 * half < items.size()) half *= 2;
  for (; half >= size; half /= 2) {
    job.forEach(Job::blocksIn(items.size(), 2 * half), [&](size_t box) {
      const Range range = Job::blockOf(items.size(), 2 * half, box);
      const std::span<Item> inside = items.subspan(range.begin, range.size());
      if (inside.size() > half) bisect(job, inside, half, metric.radiiOf(boundsOf(inside)));
    });
  }
}

}  // namespace fmm::log_gauss
