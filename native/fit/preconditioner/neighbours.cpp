#include "fit/preconditioner/neighbours.hpp"

namespace fmm::fit {

std::span<const NeighbourSearch::Neighbour> NeighbourSearch::nearest(uint32_t slot, Birth before) {
  // Collecting all within a guessed radius is faster than keeping a heap of the best.
  for (const double growth : {1.4, 2.0, infinity}) {
    reach_ *= growth;
    collect(slot, before);
    if (found_.size() >= count_) break;
  }
  keepNearest();
  return found_;
}

void NeighbourSearch::keepNearest() {
  std::nth_element(found_.begin(), found_.begin() + static_cast<ptrdiff_t>(count_) - 1, found_.end());
  found_.resize(count_);
  reach_ = found_.back().square;
}

void NeighbourSearch::collect(uint32_t slot, Birth before) {
  const Vector centre = tree_.points[slot];
  const auto consider = [&](uint32_t other) {
    const double square = (tree_.points[other] - centre).square();
    if (square > reach_ || other == slot) return;
    found_.push_back({square, other});
    if (found_.size() == 3 * count_) keepNearest();
  };
  found_.clear();
  consider(tree_.firstBorn);
  for (waiting_.assign(1, tree_.root); !waiting_.empty();) {
    const uint32_t number = waiting_.back();
    waiting_.pop_back();
    const PointTree::Node& node = tree_.nodes[number];
    if (!tree_.birthAt(number).isBefore(before) || node.extent.squaredDistanceTo({centre, centre}) > reach_) continue;
    consider(node.born);
    // The half on the side of the slot comes off first.
    const int near = slot < number ? 0 : 1;
    for (const uint32_t child : {node.children[1 - near], node.children[near]}) {
      if (child != PointTree::noNode) waiting_.push_back(child);
    }
  }
}

}  // namespace fmm::fit
