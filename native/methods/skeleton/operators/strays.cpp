#include "methods/skeleton/operators/strays.hpp"

#include "methods/skeleton/operators/box_samples.hpp"
#include "methods/skeleton/operators/sampled_blocks.hpp"

namespace fmm {

Array<uint32_t> pickBySpacing(Job& job, const PointSet& set, size_t count) {
  Array<std::pair<double, uint32_t>> priorities(set.slots(), job.budget());
  job.forEachBlock(set.slots(), pointsPerTask, [&](Range block) {
    for (uint32_t slot = block.begin; slot < block.end; ++slot) {
      const uint32_t before = std::max(slot, 1U) - 1, after = std::min(slot + 1, set.all().end - 1);
      const double spacing = distanceBetween(set, before, slot) + distanceBetween(set, slot, after);
      priorities[slot] = {-spacing / std::sqrt(fixedUniform(slot, 1)), slot};
    }
  });
  Array<uint32_t> slots(std::min(count - count / 4, priorities.size()), job.budget());
  std::ranges::partial_sort(priorities, priorities.begin() + std::ssize(slots));
  for (size_t i = 0; i < slots.size(); ++i) slots[i] = priorities[i].second;
  // A quarter go by number, since a cut-off around a stray point can run through the dense core.
  appendSpread(slots, set.all(), count / 4);
  sortDistinct(slots);
  return slots;
}

}  // namespace fmm
