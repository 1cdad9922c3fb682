#include "methods/harmonic/single_level_plan.hpp"

#include "methods/harmonic/m2l/any_step.hpp"

namespace fmm {
namespace {

/// The neighbours of a cell are its U list, and all other cells its V list.
class GridLists final : public Interactions {
 public:
  GridLists(Job& job, const Tree& tree)
      : tree_(tree), neighbours_(job, tree, 0), places_(tree.boxes.size(), Step{}, job.budget()) {
    for (size_t b = 1; b < places_.size(); ++b)
      places_[b] = places_[tree.boxes[b].parent] + places_[tree.boxes[b].parent] + stepToOctant(tree.boxes[b].octant);
  }

  void findUWX(BoxIndex box, UWXLists& lists) const override { neighbours_.findUWX(box, lists); }

  void addM2L(Range boxes, const ExpansionStore& store, Array<Transfer>& scratch,
              Translator& translator) const override {
    for (BoxIndex source = cells().begin; source < cells().end; ++source) {
      scratch.clear();
      forEachTarget(source, boxes, [&](BoxIndex target, Step step) {
        scratch.push_back({store.multipoles[source], store.locals[target], step});
      });
      translator.add(scratch);
    }
  }

  std::vector<M2LCount> countM2L(Job& job) const override {
    std::vector<M2LCount> counts(lengthClasses);
    for (BoxIndex source = cells().begin; source < cells().end; ++source) {
      job.checkpoint();
      forEachTarget(source, cells(), [&](BoxIndex /*target*/, Step step) {
        M2LCount& same = counts[lengthClassOf(step.squaredLength())];
        same = {tree_.depth(), step, same.count + 1};
      });
    }
    std::erase_if(counts, [](const M2LCount& same) { return same.count == 0; });
    return counts;
  }

 private:
  Range cells() const { return tree_.levels.back(); }

  template <class Visit>
  void forEachTarget(BoxIndex source, Range targets, Visit visit) const {
    if (tree_.boxes[source].sources.empty()) return;
    for (BoxIndex target = targets.begin; target < targets.end; ++target) {
      const Step step = places_[target] - places_[source];
      if (!tree_.boxes[target].targets.empty() && step.isWellSeparated()) visit(target, step);
    }
  }

  const Tree& tree_;

  Lists neighbours_;
  /// The step to each box from the first corner of its level.
  Array<Step> places_;
};

}  // namespace

SingleLevelPlan::SingleLevelPlan(Job& job, const Setting& setting, Stopwatch& watch) : ExpansionPlan(job, setting, {}) {
  growTree(job, setting, TreeKind::uniform, watch);
  finishPlan(job, Method::singleLevel, std::make_unique<GridLists>(job, tree()), watch);
}

std::shared_ptr<const Representation> SingleLevelPlan::expansions(Job& job, const Effort& effort) const {
  const std::vector<int> orders(tree().levels.size(), ordersByLevel(tree(), effort.order).back());
  return std::make_shared<AnyStepRepresentation>(job, harmonicsOf(job, orders, effort),
                                                 std::max(tree().depth(), Lists::firstSeparatedLevel));
}

}  // namespace fmm
