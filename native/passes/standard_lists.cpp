#include "passes/standard_lists.hpp"

#include <mutex>

namespace fmm {

/// Calls `visit(source, target, offset)` for each cousin of each box with targets, and `endFamily()` after the last of
/// a family. The V lists are the pairs whose offset is well separated. Each source meets the siblings in a row, so that
/// it stays in the cache and no sum has to wait for the one before it.
template <class Visit, class EndFamily>
void StandardLists::forEachCousin(Range boxes, Visit visit, EndFamily endFamily) const {
  std::vector<Lists::Cousin> cousins;
  for (BoxIndex b = boxes.begin; b < boxes.end;) {
    const BoxIndex parent = tree_.boxes[b].parent;
    std::array<Lists::Cousin, 8> siblings{};
    size_t count = 0;
    for (; b < boxes.end && tree_.boxes[b].parent == parent; ++b) {
      if (!tree_.boxes[b].targets.empty()) siblings[count++] = {b, offsetOfOctant(tree_.boxes[b].octant)};
    }
    if (count == 0) continue;
    lists_.findCousins(parent, cousins);
    for (const Lists::Cousin cousin : cousins) {
      for (size_t i = 0; i < count; ++i) visit(cousin.box, siblings[i].box, siblings[i].place - cousin.place);
    }
    endFamily();
  }
}

void StandardLists::addTransfers(Range boxes, Expansions expansions, Array<Transfer>& scratch,
                                 Expander& expander) const {
  // Room for all of a family's cousins.
  scratch.resize(static_cast<size_t>(std::pow(12, tree_.dim)));
  Transfer* const first = scratch.data();
  Transfer* last = first;
  forEachCousin(
      boxes,
      [&last, expansions](BoxIndex source, BoxIndex target, Offset offset) {
        *last = {expansions.multipoles[source], expansions.locals[target], offset};
        last += wellSeparated[offset] ? 1 : 0;
      },
      [&] {
        expander.add({first, std::exchange(last, first)});
      });
}

ByOffset<uint64_t> StandardLists::countTransfers(Job& job, int level) const {
  ByOffset<uint64_t> total;
  std::mutex merging;
  const Range boxes = tree_.levels[level];
  job.forEachBlock(boxes.size(), size_t{8192} >> tree_.dim, [&](Range block) {
    ByOffset<uint32_t> found;
    forEachCousin(
        {boxes.begin + block.begin, boxes.begin + block.end},
        [&](BoxIndex, BoxIndex, Offset offset) { ++found[offset]; }, [] {});
    const std::lock_guard lock(merging);
    for (Offset offset = -largestOffset; offset <= largestOffset; ++offset)
      total[offset] += wellSeparated[offset] ? found[offset] : 0;
  });
  return total;
}

}  // namespace fmm
