#include "methods/laplace/single_level_plan.hpp"

#include "methods/laplace/orders.hpp"
namespace fmm {
namespace {

/// The neighbours of a cell are its U list, and all other cells its V list.
class GridLists final : public Interactions {
 public:
  GridLists(Job& job, const Tree& tree)
      : tree_(tree), code_(tree.dim), neighbours_(job, tree, 0), places_(tree.boxes.size(), 0, job.budget()) {
    for (size_t b = 1; b < places_.size(); ++b)
      places_[b] = 2 * places_[tree.boxes[b].parent] + code_.pack(unpackOffset(offsetOfOctant(tree.boxes[b].octant)));
  }

  void findUneven(BoxIndex box, Lists::Uneven& lists) const override { neighbours_.findUneven(box, lists); }

  void addTransfers(Range boxes, Expansions expansions, Array<Transfer>& scratch, Expander& expander) const override {
    for (BoxIndex source = cells().begin; source < cells().end; ++source) {
      scratch.clear();
      forEachTarget(source, boxes, [&](BoxIndex target, Offset step) {
        scratch.push_back({expansions.multipoles[source], expansions.locals[target], step});
      });
      expander.add(scratch);
    }
  }

  std::vector<TransferCount> countTransfers(Job& job) const {
    StepTally tally(tree_.dim, tree_.depth());
    for (BoxIndex source = cells().begin; source < cells().end; ++source) {
      job.checkpoint();
      forEachTarget(source, cells(), [&](BoxIndex /*target*/, Offset step) { tally.add(step); });
    }
    std::vector<TransferCount> counts;
    tally.appendTo(counts);
    return counts;
  }

 private:
  Range cells() const { return tree_.levels.back(); }

  template <class Visit>
  void forEachTarget(BoxIndex source, Range targets, Visit visit) const {
    if (tree_.boxes[source].sources.empty()) return;
    for (BoxIndex target = targets.begin; target < targets.end; ++target) {
      const Offset step = places_[target] - places_[source];
      // Cells that touch are at most √3 apart.
      if (!tree_.boxes[target].targets.empty() && code_.squaredLength(step) > 3) visit(target, step);
    }
  }

  const Tree& tree_;
  StepCode code_;
  Lists neighbours_;
  /// The step to each box from the first corner of its level.
  Array<Offset> places_;
};

}  // namespace

SingleLevelPlan::SingleLevelPlan(Job& job, const Setting& setting, Stopwatch& watch) : ExpansionPlan(job, setting) {
  growTree(job, setting, TreeKind::uniform, watch);
  auto lists = std::make_unique<GridLists>(job, tree());
  finishPlan(job, Method::singleLevel, *lists, lists->countTransfers(job), watch);
  ownLists_ = std::move(lists);
}

std::shared_ptr<const Representation> SingleLevelPlan::expansions(Job& job, int order) const {
  const std::vector<int> orders(tree().levels.size(), ordersByLevel(tree(), order).back());
  return std::make_shared<AnyStepRepresentation>(job, harmonicsOf(job, orders),
                                                 std::max(tree().depth(), Lists::firstSeparatedLevel));
}

}  // namespace fmm
