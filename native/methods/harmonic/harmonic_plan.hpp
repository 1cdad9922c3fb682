#pragma once

#include "methods/harmonic/expansion_plan.hpp"

namespace fmm {

/// The fast multipole method with harmonic expansions.
class HarmonicPlan final : public ExpansionPlan {
 public:
  HarmonicPlan(Job& job, const Setting& setting, HarmonicTuning tuning, Stopwatch& watch);

 private:
  std::shared_ptr<const Representation> expansions(Job& job, const Effort& effort) const override;
};

}  // namespace fmm
