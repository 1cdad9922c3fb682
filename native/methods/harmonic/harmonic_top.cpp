#include "methods/harmonic/harmonic_top.hpp"

#include "methods/harmonic/operators/harmonic.hpp"
#include "methods/harmonic/rules.hpp"
#include "passes/far_field.hpp"
#include "passes/standard_lists.hpp"

namespace fmm {
namespace {

Tree topOf(Job& job, const Tree& tree, int depth) {
  Tree top(*tree.domain, job.budget());
  top.boxes.assign(tree.boxes.begin(), tree.boxes.end());
  top.cubes.assign(tree.cubes.begin(), tree.cubes.end());
  top.levels = tree.levels;
  top.cutBelow(depth);
  return top;
}

class HarmonicTop final : public CoarseField {
 public:
  HarmonicTop(Job& job, const Plan& plan, int depth, const Effort& effort)
      : top_(topOf(job, plan.tree(), depth)),
        directLimit_(
            leafRuleFor(plan.options(), plan.counts(), harmonicCosts(plan.options(), plan.counts())).directLimit),
        lists_(job, top_, directLimit_),
        order_(calibratedOrder(plan.options(), effort.aim, false)),
        lengthExponent_(plan.kernel().lengthExponent),
        harmonics_(harmonicsWith(job, floatUseFor(plan.options(), top_, effort))),
        counts_(lists_.countM2L(job)) {}

  int depth() const override { return top_.depth(); }

  bool covers(BoxIndex source, BoxIndex target, double distance) const override {
    if (std::max(source, target) >= top_.boxes.size() || distance < top_.cubes.back().width / 2) return false;
    // Lists leaves a small leaf and a coarser one to P2P.
    const Box &from = top_.boxes[source], &to = top_.boxes[target];
    if (from.level > to.level) return !from.isLeaf() || from.sources.size() > directLimit_;
    return from.level == to.level || !to.isLeaf() || to.targets.size() > directLimit_;
  }

  void add(const Summation& sum, bool needsDoubles) const override {
    addFarField(sum.job, top_, lists_, needsDoubles ? harmonicsWith(sum.job, {}) : harmonics_, sum.quantities,
                sum.arrays, sum.watch);
  }

  void describe(Report& report) const override {
    report.order = std::max(report.order, order_);
    report.addTranslations(counts_, harmonics_);
  }

 private:
  HarmonicRepresentation harmonicsWith(Job& job, FloatUse floats) const {
    return {job, top_.dim, ordersByLevel(top_, order_), top_.cubes[0].width, lengthExponent_, 1, floats};
  }

  Tree top_;
  uint32_t directLimit_;
  StandardLists lists_;
  int order_, lengthExponent_;
  HarmonicRepresentation harmonics_;
  std::vector<M2LCount> counts_;
};

}  // namespace

std::unique_ptr<CoarseField> makeHarmonicTop(Job& job, const Plan& plan, const Effort& effort) {
  // Only the closest pairs of the last level are off by that much, and most of a V list lies twice as far apart.
  const double width = plan.kernel().description->nearsRecipeFrom(plan.kernel(), effort.aim / 2);
  const Tree& tree = plan.tree();
  // Deeper than this, the gap between a box and a far larger one could be lost in rounding, and covers() go wrong.
  constexpr int deepest = 40;
  const int depth = std::min({tree.depth(), std::ilogb(tree.cubes[0].width / width), deepest});
  if (depth < Lists::firstSeparatedLevel) return nullptr;
  return std::make_unique<HarmonicTop>(job, plan, depth, effort);
}

}  // namespace fmm
