#include "methods/harmonic/harmonic_plan.hpp"

#include "methods/harmonic/m2l/any_step.hpp"
#include "methods/harmonic/m2l/dense.hpp"
#include "methods/harmonic/m2l/plane_wave.hpp"
#include "passes/standard_lists.hpp"
#include "passes/stored_lists.hpp"

namespace fmm {
namespace {

/// Boxes meet through expansions once there is room for two of the finer one between them.
class TwoBoxesApart final : public Separation {
 public:
  TwoBoxesApart(const Tree& tree, uint32_t directLimit) : rootWidth_(tree.cubes[0].width), directLimit_(directLimit) {}

  bool needsCensus() const override { return false; }
  void prepare(Job& /*job*/, int /*level*/, const Census& /*census*/) override {}

  bool admitsM2L(int /*level*/, Step step, double /*pointPairs*/) const override { return step.shape().x > 2; }

  bool meetsPoints(int level, Distances distances, uint32_t points) const override {
    // Gaps are whole widths along each axis, so the next one below 2 is √3.
    return distances.nearest > std::ldexp(1.9 * rootWidth_, -level) && points > directLimit_;
  }

 private:
  double rootWidth_;
  uint32_t directLimit_;
};

}  // namespace

HarmonicPlan::HarmonicPlan(Job& job, const Setting& setting, HarmonicTuning tuning, Stopwatch& watch)
    : ExpansionPlan(job, setting, tuning) {
  const LeafRule rule = growTree(job, setting, tuning.tree, watch);
  if (tuning.separation == 1) {
    auto lists = std::make_unique<StandardLists>(job, tree(), rule.directLimit);
    // Elsewhere, terms are too cheap to save on, or the error can gather at a few targets.
    if (options_.dim == 3 && options_.order == 0 && points().targetsAreSources() && kernel().core() == 0 &&
        usualAim_ == options_.tolerance && tree().depth() >= Lists::firstSeparatedLevel)
      shares_.emplace(tree(), lists->lists(), points().sources);
    finishPlan(job, Method::fmm, std::move(lists), watch);
  } else {
    TwoBoxesApart separation(tree(), rule.directLimit);
    finishPlan(job, Method::fmm, std::make_unique<StoredLists>(job, tree(), separation), watch);
  }
}

std::shared_ptr<const Representation> HarmonicPlan::expansions(Job& job, const Effort& effort) const {
  HarmonicRepresentation harmonic =
      harmonicsOf(job, effort.orders.empty() ? ordersByLevel(tree(), effort.order) : effort.orders, effort);
  if (tuning_.separation > 1)
    return std::make_shared<AnyStepRepresentation>(job, std::move(harmonic), Lists::firstSeparatedLevel);
  if (tuning_.m2l == M2LKind::dense) return std::make_shared<DenseRepresentation>(job, std::move(harmonic));
  if (tuning_.m2l == M2LKind::planeWave) return std::make_shared<PlaneWaveRepresentation>(job, std::move(harmonic));
  return std::make_shared<HarmonicRepresentation>(std::move(harmonic));
}

}  // namespace fmm
