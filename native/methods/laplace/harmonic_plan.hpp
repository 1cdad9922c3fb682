#pragma once

#include "methods/laplace/expansion_plan.hpp"

namespace fmm {

/// The fast multipole method with harmonic expansions.
class HarmonicPlan final : public ExpansionPlan {
 public:
  HarmonicPlan(Job& job, const Setting& setting, Stopwatch& watch);

 private:
  std::shared_ptr<const Representation> expansions(Job& job, int order) const override;

  std::unique_ptr<Interactions> ownLists_;
};

}  // namespace fmm
