#include "methods/harmonic/sweep/sweep_plan.hpp"

#include "geometry/hulls.hpp"
#include "geometry/row.hpp"
#include "methods/harmonic/sweep/sweep_passes.hpp"
#include "methods/harmonic/variant_rules.hpp"
#include "plan/decisions.hpp"

namespace fmm {
namespace {

/// A cell is summed directly with the one on either side.
class RowLists final : public Interactions {
 public:
  explicit RowLists(Range cells) : cells_(cells) {}

  void findUWX(BoxIndex cell, UWXLists& lists) const override {
    lists.u.clear();
    if (cell > cells_.begin) lists.u.push_back(cell - 1);
    if (cell + 1 < cells_.end) lists.u.push_back(cell + 1);
  }

 private:
  Range cells_;
};

}  // namespace

SweepPlan::SweepPlan(Job& job, const Setting& setting, Stopwatch& watch)
    : PairLoopPlan(job, setting), anchors_(job.budget(), 2, 0) {
  job.progress().beginStage(1);
  const LeafRule rule = VariantRules(options_, {}, counts_).leafRule();
  sortBy(job, rule.capacity, [&](Tree& tree) {
    Points sorted =
        buildTree(job, rootFor(domain_, setting, rule), rule.capacity, setting.sources, setting.targets, tree);
    flattenIntoRow(job, sorted, rule.capacity, tree);
    return sorted;
  });
  watch.lap(Phase::tree);

  findAnchors(job);
  chooseAuditSites();
  nearField_.emplace(job, points(), tree(), RowLists(tree().levels[1]));
  report_.method = Method::sweep;
  report_.pairs = nearField_->pairs();
  report_.translations = 2 * (anchors_.points() - 1);
  report_ = reportAt(effort(options_.tolerance, false).order);
  watch.lap(Phase::lists);
}

void SweepPlan::findAnchors(Job& job) {
  const size_t cells = tree().levels[1].size();
  const auto cellAt = [](size_t place) { return static_cast<BoxIndex>(1 + place); };
  const Hulls hulls(job, tree(), points());
  anchors_ = Planes(job.budget(), 2, cells);
  Bounds left = Bounds::none(), right = Bounds::none();
  for (size_t step = 0; step < cells; ++step) {
    left.include(hulls.ofSources(cellAt(step)));
    right.include(hulls.ofSources(cellAt(cells - 1 - step)));
    anchors_[0][step] = left.high[0];
    anchors_[1][cells - 1 - step] = right.low[0];
  }
  // The domain is at most 1 wide.
  double gap = 1;
  for (size_t first = 0, last = 2; last < cells; ++first, ++last)
    gap = std::min({gap, hulls.ofTargets(cellAt(last)).low[0] - anchors_[0][first],
                    anchors_[1][last] - hulls.ofTargets(cellAt(first)).high[0]});
  // A virtual charge can start behind all sources, and then be left behind by as much again.
  geometry_ = {gap, 2 * std::max(gap, left.high[0] - left.low[0])};
}

Effort SweepPlan::effort(double aim, bool dipoles) const {
  Effort effort = PairLoopPlan::effort(aim, dipoles);
  effort.order = options_.order > 0 ? options_.order : geometry_.chargesFor(sweepFitError(options_, aim, dipoles));
  return effort;
}

Report SweepPlan::add(const Summation& sum, const Effort& effort) const {
  const auto& [job, script, watch, quantities, arrays, room, sumOfSquares, complexInputs] = sum;
  nearField_->add(job, {kernel(), quantities, nearField_->pairing(), effort.precision}, arrays);
  watch.lap(Phase::near);
  SweepPasses passes(job, tree(), anchors_, {geometry_, effort.order}, quantities);
  watch.lap(Phase::operators);
  for (int input = 0; input < arrays.inputs; ++input) {
    job.progress().beginStage(2 * anchors_.points());
    passes.fitCells(arrays.only(input, quantities));
    passes.carry();
    watch.lap(Phase::upward);
    passes.evaluate(arrays.only(input, quantities), kernel(), inDoubles(effort.precision));
    watch.lap(Phase::downward);
  }
  return reportAt(effort.order);
}

Report SweepPlan::reportAt(int order) const {
  constexpr double flopsPerWeight = 13;
  Report report = report_;
  report.order = order;
  report.translationFlops = static_cast<double>(report.translations) * flopsPerWeight * order * order;
  return report;
}

}  // namespace fmm
