#pragma once

#include <span>

#include "base/job.hpp"
#include "geometry/cloud.hpp"
#include "geometry/morton.hpp"

namespace fmm {

/// Points in the engine's order, each in a slot. Many copies of one point, a pile, share a single slot.
class PointSet {
 public:
  struct Pile {
    uint32_t slot;
    /// Where `copies` lists the caller's indices of its points.
    Range copies;
  };

  /// Keeps the caller's order.
  PointSet(Job& job, const Cloud& cloud, const Normalisation& normalise);
  /// Takes the order of `sorted`, of which each of the rising ranges `piles` is to become one slot.
  PointSet(Job& job, const Cloud& cloud, const Normalisation& normalise, std::span<const KeyedPoint> sorted,
           std::span<const Range> piles);

  size_t slots() const { return coordinates.points(); }
  Range all() const { return {0, static_cast<uint32_t>(slots())}; }
  size_t callerCount() const { return slotOf.size(); }

  /// The slots that a range of `sorted` has become. The range holds a pile whole or not at all.
  Range slotsOf(Range sorted) const;

  /// Normalised, one plane for each axis.
  Planes coordinates;
  /// The caller's index of each slot, and the slot of each of the caller's points.
  Array<uint32_t> indexOf, slotOf;
  Array<Pile> piles;
  Array<uint32_t> copies;

 private:
  PointSet(Job& job, const Cloud& cloud, size_t slots);
  void fillSlots(Job& job, const Cloud& cloud, const Normalisation& normalise);
};

}  // namespace fmm
