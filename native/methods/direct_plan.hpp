#pragma once

#include "passes/near_field.hpp"
#include "plan/audited_plan.hpp"

namespace fmm {

/// Every pair, to full precision.
class DirectPlan final : public AuditedPlan {
 public:
  DirectPlan(Job& job, const Setting& setting, Stopwatch& watch) : AuditedPlan(job, setting) {
    job.progress().beginStage(1);
    keepCallerOrder(job, setting);
    pairs_.emplace(job, points());
    report_.pairs = pairs_->pairs();
    watch.lap(Phase::permute);
  }

  Report add(Job& job, Effort /*effort*/, Quantities quantities, const PairArrays& arrays,
             Stopwatch& watch) const override {
    pairs_->add(job, {potential(), quantities, pairs_->pairing(), Precision::full}, arrays);
    watch.lap(Phase::near);
    return report_;
  }

  size_t stagesFor(size_t /*inputs*/) const override { return 1; }

 private:
  std::optional<NearField> pairs_;
};

}  // namespace fmm
