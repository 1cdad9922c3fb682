#include "fit/preconditioner/neighbours.hpp"

namespace fmm::fit {

std::span<const NeighbourSearch::Neighbour> NeighbourSearch::nearest(uint32_t slot, Birth before) {
  // Collecting all within a guessed radius is faster than keeping a heap of the best.
  for (const double growth : {1.3, 2.0, infinity}) {
    reach_ *= growth;
    collect(slot, before);
    if (size_ >= count_) break;
  }
  keepNearest();
  return std::span(found_).first(count_);
}

void NeighbourSearch::keepNearest() {
  std::nth_element(found_.data(), &found_[count_ - 1], found_.data() + size_);
  size_ = count_;
  reach_ = found_[count_ - 1].square;
}

void NeighbourSearch::collect(uint32_t slot, Birth before) {
  const Vector centre = tree_.points[slot];
  const auto consider = [&](Range slots, uint32_t known) {
    const double reach = reach_;
    size_t size = size_;
    // Without branches, which could not be foreseen.
    for (uint32_t other = slots.begin; other < slots.end; ++other) {
      const double square = (tree_.points[other] - centre).square();
      found_[size] = {square, other};
      const bool isNear = square <= reach, isBorn = tree_.births[other].isBefore(before);
      size += size_t{isNear} & size_t{isBorn} & size_t{other != slot} & size_t{other != known};
    }
    size_ = size;
    if (size_ >= 3 * count_) keepNearest();
  };
  size_ = 0;
  consider({tree_.firstBorn, tree_.firstBorn + 1}, slot);
  for (waiting_.assign(1, tree_.root); !waiting_.empty();) {
    const uint32_t number = waiting_.back();
    waiting_.pop_back();
    const PointTree::Node& node = tree_.nodes[number];
    if (!tree_.birthAt(number).isBefore(before) || node.extent.squaredDistanceTo({centre, centre}) > reach_) continue;
    const bool isSmall = node.slots.size() <= scanned;
    consider(isSmall ? node.slots : Range{node.born, node.born + 1}, node.representative);
    if (isSmall) continue;
    // The half on the side of the slot comes off first.
    const int near = slot < number ? 0 : 1;
    for (const uint32_t child : {node.children[1 - near], node.children[near]}) {
      if (child != PointTree::noNode) waiting_.push_back(child);
    }
  }
}

}  // namespace fmm::fit
