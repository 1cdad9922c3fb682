#pragma once

#include "methods/gauss/layout.hpp"
#include "plan/audited_plan.hpp"

namespace fmm {

/// The fast Gauss transform.
class GaussPlan final : public AuditedPlan {
 public:
  GaussPlan(Job& job, const Setting& setting, Stopwatch& watch);

  Report add(Job& job, Effort effort, Quantities quantities, const PairArrays& arrays, Stopwatch& watch) const override;
  size_t stagesFor(size_t inputs) const override { return layout_->stagesFor(inputs); }

 private:
  std::optional<GaussScene> scene_;
  /// For the plan's own aim. An apply that aims lower makes another.
  std::optional<GaussLayout> layout_;
  /// Sets of targets, of which the one with the faintest field tells how low to aim.
  std::vector<std::vector<uint32_t>> samples_;
};

}  // namespace fmm
