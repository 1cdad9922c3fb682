#pragma once

#include "passes/near_field.hpp"
#include "plan/pair_loop_plan.hpp"

namespace fmm {

/// Every pair, to full precision.
class DirectPlan final : public PairLoopPlan {
 public:
  DirectPlan(Job& job, const Setting& setting, Stopwatch& watch) : PairLoopPlan(job, setting) {
    job.progress().beginStage(1);
    keepCallerOrder(job, setting);
    pairs_.emplace(job, points());
    report_.pairs = pairs_->pairs();
    watch.lap(Phase::permute);
    tabulateKernel(job, setting);
    watch.lap(Phase::operators);
  }

  Effort firstEffort(const Summation& /*sum*/, Spread /*spread*/) const override { return {lowestAim}; }

  Report add(const Summation& sum, const Effort& /*effort*/) const override {
    pairs_->add(sum.job, {kernel(), sum.quantities, pairs_->pairing(), Precision::full}, sum.arrays);
    sum.watch.lap(Phase::near);
    return report_;
  }

  size_t stagesFor(size_t /*inputs*/) const override { return 1; }

 private:
  std::optional<NearField> pairs_;
};

}  // namespace fmm
