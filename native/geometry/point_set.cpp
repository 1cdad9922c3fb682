#include "geometry/point_set.hpp"

#include <numeric>

#include "base/dimension.hpp"

namespace fmm {
namespace {

size_t slotsSavedBy(std::span<const Range> piles) {
  size_t saved = 0;
  for (const Range pile : piles) saved += pile.size() - 1;
  return saved;
}

}  // namespace

PointSet::PointSet(Job& job, const Cloud& cloud, size_t slots)
    : coordinates(job.budget(), cloud.dim, slots),
      indexOf(slots, job.budget()),
      slotOf(cloud.size(), job.budget()),
      piles(job.budget()),
      copies(job.budget()) {}

PointSet::PointSet(Job& job, const Cloud& cloud, const Normalisation& normalise) : PointSet(job, cloud, cloud.size()) {
  std::iota(indexOf.begin(), indexOf.end(), 0U);
  fillSlots(job, cloud, normalise);
}

PointSet::PointSet(Job& job, const Cloud& cloud, const Normalisation& normalise, std::span<const KeyedPoint> sorted,
                   std::span<const Range> sortedPiles)
    : PointSet(job, cloud, cloud.size() - slotsSavedBy(sortedPiles)) {
  copies.reserve(cloud.size() - slots() + sortedPiles.size());
  for (const Range pile : sortedPiles) {
    const auto listed = static_cast<uint32_t>(copies.size());
    const uint32_t slot = pile.begin - (listed - static_cast<uint32_t>(piles.size()));
    piles.push_back({slot, {listed, listed + pile.size()}});
    for (const KeyedPoint point : sorted.subspan(pile.begin, pile.size())) {
      copies.push_back(point.index);
      slotOf[point.index] = slot;
    }
  }
  job.forEachBlock(slots(), pointsPerTask, [&](Range block) {
    auto next = std::ranges::lower_bound(piles, block.begin, {}, &Pile::slot);
    for (uint32_t slot = block.begin; slot < block.end; ++slot) {
      const size_t skipped = (next == piles.end() ? copies.size() : next->copies.begin) - (next - piles.begin());
      indexOf[slot] = sorted[slot + skipped].index;
      if (next != piles.end() && next->slot == slot) ++next;
    }
  });
  fillSlots(job, cloud, normalise);
}

void PointSet::fillSlots(Job& job, const Cloud& cloud, const Normalisation& normalise) {
  job.forEachBlock(slots(), pointsPerTask, [&](Range block) {
    withDimension(cloud.dim, [&, normalise, planes = coordinates.view()](auto dim) {
      constexpr uint32_t lookAhead = 24;
      for (uint32_t slot = block.begin; slot < block.end; ++slot) {
        const size_t index = indexOf[slot], later = indexOf[std::min(slot + lookAhead, block.end - 1)];
        __builtin_prefetch(&cloud.values[later * dim]);
        __builtin_prefetch(&slotOf[later], 1);
        for (int axis = 0; axis < dim; ++axis) planes[axis][slot] = normalise(cloud.values[index * dim + axis], axis);
        slotOf[index] = slot;
      }
    });
  });
}

Range PointSet::slotsOf(Range sorted) const {
  const auto slotAt = [&](uint32_t position) {
    const auto startsEarlier = [&](const Pile& pile) {
      return pile.slot + pile.copies.begin - static_cast<uint32_t>(&pile - piles.data()) < position;
    };
    const auto later = std::partition_point(piles.begin(), piles.end(), startsEarlier);
    const size_t listed = later == piles.end() ? copies.size() : later->copies.begin;
    return position - static_cast<uint32_t>(listed - (later - piles.begin()));
  };
  return {slotAt(sorted.begin), slotAt(sorted.end)};
}

}  // namespace fmm
