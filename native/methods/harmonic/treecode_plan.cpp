#include "methods/harmonic/treecode_plan.hpp"

namespace fmm {
namespace {

/// All boxes have the same order, so the representation has a single level.
constexpr int level = 0;

}  // namespace

TreecodePlan::TreecodePlan(Job& job, const Setting& setting, HarmonicTuning tuning, Stopwatch& watch)
    : ExpansionPlan(job, setting, tuning) {
  const LeafRule rule = growTree(job, setting, tuning.tree, watch);
  finishPlan(job, Method::treecode, std::make_unique<TreecodeLists>(job, tree(), points(), rule.directLimit), watch);
}

std::shared_ptr<const Representation> TreecodePlan::expansions(Job& job, const Effort& effort) const {
  return std::make_shared<HarmonicRepresentation>(harmonicsOf(job, {&effort.order, 1}, effort));
}

void TreecodePlan::addFarField(Job& job, const Representation& representation, Quantities quantities,
                               const PairArrays& arrays, Stopwatch& watch) const {
  const auto& lists = static_cast<const TreecodeLists&>(*lists_);
  const Array<BoxIndex> leaves = leavesWithTargets(job, tree());
  Array<BoxIndex> expanded(job.budget());
  for (BoxIndex b = 0; b < tree().boxes.size(); ++b) {
    if (lists.hasMultipole(b)) expanded.push_back(b);
  }
  const size_t size = representation.size(level);
  Array<double> storage(expanded.size() * size, job.budget());
  Array<double*> multipoles(tree().boxes.size(), job.budget());
  for (size_t i = 0; i < expanded.size(); ++i) multipoles[expanded[i]] = &storage[i * size];

  for (int i = 0; i < arrays.inputs; ++i) {
    const PairArrays input = arrays.only(i, quantities);
    const auto forEachBox = [&](std::span<const BoxIndex> boxes, auto body) {
      const auto work = [&](Tasks& tasks) {
        const auto operators = representation.operators(quantities, job.budget());
        for (size_t task = 0; tasks.next(task);) body(*operators, boxes[task]);
      };
      // The largest boxes come first.
      job.share(boxes.size(), work, TaskOrder::rising);
    };

    forEachBox(expanded, [&](Operators& operators, BoxIndex box) {
      std::fill_n(multipoles[box], size, 0.0);
      const Range sources = tree().boxes[box].sources;
      for (uint32_t first = sources.begin; first < sources.end; first += pointsPerTask) {
        job.checkpoint();
        const Range part{first, std::min<uint32_t>(first + pointsPerTask, sources.end)};
        operators.p2m(lists.cubeOf(box), level, input.sourcesIn(part), multipoles[box]);
      }
    });
    watch.lap(Phase::upward);

    job.progress().beginStage(leaves.size());
    forEachBox(leaves, [&](Operators& operators, BoxIndex leaf) {
      UWXLists found;
      lists.findUWX(leaf, found);
      for (const BoxIndex box : found.w) {
        job.checkpoint();
        operators.m2p(lists.cubeOf(box), level, multipoles[box], input.targetsIn(tree().boxes[leaf].targets));
      }
      job.progress().advance(1);
    });
    watch.lap(Phase::downward);
  }
}

}  // namespace fmm
