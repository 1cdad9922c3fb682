#include "passes/standard_lists.hpp"

#include <mutex>

namespace fmm {
namespace {

/// Step::isWellSeparated(), as a table that needs no branch.
constexpr ByStep<uint8_t> separated = [] {
  ByStep<uint8_t> table;
  forEachCousinStep(3, [&](Step step) { table[step] = step.isWellSeparated() ? 1 : 0; });
  return table;
}();

}  // namespace

/// Calls `visit(source, target, step)` for each cousin of each box with targets, and `endFamily()` after the last of
/// a family. The V lists are the pairs whose step is well separated. Each source meets the siblings in a row, so that
/// it stays in the cache and no sum has to wait for the one before it.
template <class Visit, class EndFamily>
void StandardLists::forEachCousin(Range boxes, Visit visit, EndFamily endFamily) const {
  std::vector<Lists::Cousin> cousins;
  for (BoxIndex b = boxes.begin; b < boxes.end;) {
    const BoxIndex parent = tree_.boxes[b].parent;
    std::array<Lists::Cousin, 8> siblings{};
    size_t count = 0;
    for (; b < boxes.end && tree_.boxes[b].parent == parent; ++b) {
      if (!tree_.boxes[b].targets.empty()) siblings[count++] = {b, stepToOctant(tree_.boxes[b].octant)};
    }
    if (count == 0) continue;
    lists_.findCousins(parent, cousins);
    for (const Lists::Cousin cousin : cousins) {
      for (size_t i = 0; i < count; ++i) visit(cousin.box, siblings[i].box, siblings[i].place - cousin.place);
    }
    endFamily();
  }
}

void StandardLists::addM2L(Range boxes, const ExpansionStore& store, Array<Transfer>& scratch,
                           Translator& translator) const {
  // Room for all of a family's cousins.
  scratch.resize(static_cast<size_t>(std::pow(12, tree_.dim)));
  Transfer* const first = scratch.data();
  Transfer* last = first;
  forEachCousin(
      boxes,
      [&last, multipoles = store.multipoles.data(), locals = store.locals.data()](BoxIndex source, BoxIndex target,
                                                                                  Step step) {
        *last = {multipoles[source], locals[target], step};
        last += separated[step];
      },
      [&] {
        translator.add({first, std::exchange(last, first)});
      });
}

std::vector<M2LCount> StandardLists::countM2L(Job& job) const {
  std::vector<M2LCount> counts;
  for (int level = Lists::firstSeparatedLevel; level <= tree_.depth(); ++level) {
    ByStep<uint64_t> total;
    std::mutex merging;
    const Range boxes = tree_.levels[level];
    job.forEachBlock(boxes.size(), size_t{8192} >> tree_.dim, [&](Range block) {
      ByStep<uint32_t> found;
      forEachCousin(
          {boxes.begin + block.begin, boxes.begin + block.end}, [&](BoxIndex, BoxIndex, Step step) { ++found[step]; },
          [] {});
      const std::lock_guard lock(merging);
      forEachCousinStep(tree_.dim, [&](Step step) { total[step] += found[step]; });
    });
    forEachCousinStep(tree_.dim, [&](Step step) {
      if (step.isWellSeparated() && total[step] > 0) counts.push_back({level, step, total[step]});
    });
  }
  return counts;
}

}  // namespace fmm
