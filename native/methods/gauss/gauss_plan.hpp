#pragma once

#include "methods/gauss/layout.hpp"
#include "plan/pair_loop_plan.hpp"

namespace fmm {

/// The fast Gauss transform.
class GaussPlan final : public PairLoopPlan {
 public:
  GaussPlan(Job& job, const Setting& setting, Stopwatch& watch);

  /// Its sizes are shares of those that the charges would give near them.
  Effort firstEffort(const Summation& sum, Spread spread) const override;
  Report add(const Summation& sum, const Effort& effort) const override;
  size_t stagesFor(size_t inputs) const override { return layout_->stagesFor(inputs); }

 private:
  std::optional<GaussScene> scene_;
  /// For the plan's own aim. An apply that aims lower makes another.
  std::optional<GaussLayout> layout_;
  /// Sets of targets, of which the one with the faintest field tells how low to aim.
  std::vector<std::vector<uint32_t>> samples_;
};

}  // namespace fmm
