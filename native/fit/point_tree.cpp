#include "fit/point_tree.hpp"

#include "base/precision.hpp"
#include "base/task_checkpoint.hpp"
#include "fit/vectors.hpp"

namespace fmm::fit {

Extent Extent::around(std::span<const Vector> points) {
  Extent extent{points[0], points[0]};
  for (const Vector& point : points) {
    for (int axis = 0; axis < 3; ++axis) {
      extent.low[axis] = std::min(extent.low[axis], point[axis]);
      extent.high[axis] = std::max(extent.high[axis], point[axis]);
    }
  }
  return extent;
}

PointTree::PointTree(Job& job, std::span<const Vector> given)
    : points(tabulated(job, given.size(), [&](uint32_t i) { return given[i]; })),
      indices(tabulated(job, given.size(), [](uint32_t i) { return i; })),
      births(given.size(), job.budget()),
      nodes(given.size(), job.budget()) {
  root = cut({0, static_cast<uint32_t>(size())});
  births[0] = {infinity, noNode};
  if (root == noNode) return;
  descend(job, [&](uint32_t node) {
    for (int half = 0; half < 2; ++half) nodes[node].children[half] = cut(slotsOfChild(node, half));
  });

  firstBorn = nodes[root].representative = slotNearest(nodes[root].extent.centre(), nodes[root].slots);
  births[firstBorn] = births[0];
  descend(job, [&](uint32_t number) {
    Node& node = nodes[number];
    const int orphaned = node.representative < number ? 1 : 0;
    const Range slots = slotsOfChild(number, orphaned);
    const uint32_t orphan = node.children[orphaned], heir = node.children[1 - orphaned];
    node.born = orphan == noNode ? slots.begin : slotNearest(nodes[orphan].extent.centre(), slots);
    births[node.born] = birthAt(number);
    if (orphan != noNode) nodes[orphan].representative = node.born;
    if (heir != noNode) nodes[heir].representative = node.representative;
  });
}

uint32_t PointTree::cut(Range slots) {
  if (slots.size() < 2) return noNode;
  const Extent extent = Extent::around(std::span(points).subspan(slots.begin, slots.size()));
  const Vector sides = extent.high - extent.low;
  const auto axis = static_cast<size_t>(std::ranges::max_element(sides) - sides.begin());
  uint32_t middle = slots.begin + slots.size() / 2;
  if (sides[axis] > 0) {
    // Between neighbouring doubles, the centre may round to the upper one.
    const double centre = extent.centre()[axis], plane = centre < extent.high[axis] ? centre : extent.low[axis];
    middle = slots.begin;
    for (uint32_t slot = slots.begin; slot < slots.end; ++slot) {
      if ((slot + 1) % (1 << 20) == 0) checkpointInTask();
      // Swapping always is faster than a branch that cannot be foreseen.
      const bool isBelow = points[slot][axis] <= plane;
      std::swap(points[slot], points[middle]);
      std::swap(indices[slot], indices[middle]);
      middle += isBelow ? 1 : 0;
    }
  }
  nodes[middle] = {extent, extent.squaredSize(), slots, {}, 0, 0};
  return middle;
}

uint32_t PointTree::slotNearest(const Vector& centre, Range slots) const {
  std::pair best{infinity, slots.begin};
  for (uint32_t slot = slots.begin; slot < slots.end; ++slot) {
    if (const double square = (points[slot] - centre).square(); square < best.first) best = {square, slot};
  }
  return best.second;
}

void PointTree::descend(Job& job, const std::function<void(uint32_t)>& body) const {
  const auto addChildren = [&](uint32_t node, std::vector<uint32_t>& list) {
    for (const uint32_t child : nodes[node].children) {
      if (child != noNode) list.push_back(child);
    }
  };
  // A large node is a task by itself, and a small one together with all below it.
  const auto isLarge = [&](uint32_t node) { return nodes[node].slots.size() > pointsPerTask / 2; };
  for (std::vector<uint32_t> front{root}; !front.empty();) {
    job.forEach(front.size(), [&](size_t task) {
      if (isLarge(front[task])) return body(front[task]);
      for (std::vector<uint32_t> waiting{front[task]}; !waiting.empty();) {
        const uint32_t node = waiting.back();
        waiting.pop_back();
        body(node);
        addChildren(node, waiting);
      }
    });
    for (const uint32_t node : std::exchange(front, {})) {
      if (isLarge(node)) addChildren(node, front);
    }
  }
}

}  // namespace fmm::fit
