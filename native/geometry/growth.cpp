#include "geometry/growth.hpp"

#include "base/error.hpp"

namespace fmm {

void plantRoot(const Cloud& sources, const Cloud* targets, Tree& tree) {
  const auto all = [](const Cloud* cloud) { return Range{0, cloud ? static_cast<uint32_t>(cloud->size()) : 0}; };
  tree.boxes.push_back({all(&sources), all(targets), {}, noBox, 0, 0});
}

BoxIndex nextBox(const Tree& tree) {
  if (tree.boxes.size() > noBox / 2)
    throw Error(Failure::outOfRange, "The tree needs over 2^31 boxes. Raise tuning.leafSize.");
  return static_cast<BoxIndex>(tree.boxes.size());
}

PointSet settlePoints(Job& job, const Cloud& cloud, const Normalisation& normalise, std::span<const KeyedPoint> sorted,
                      std::span<Range> piles, Side side, Tree& tree) {
  std::ranges::sort(piles, {}, &Range::begin);
  PointSet set(job, cloud, normalise, sorted, piles);
  if (!piles.empty()) {
    for (Box& box : tree.boxes) box.*side = set.slotsOf(box.*side);
  }
  return set;
}

Points pairUp(PointSet sources, std::optional<PointSet> targets, Tree& tree) {
  if (!targets) {
    for (Box& box : tree.boxes) box.targets = box.sources;
  }
  return {std::move(sources), std::move(targets)};
}

}  // namespace fmm
