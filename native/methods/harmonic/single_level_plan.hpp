#pragma once

#include "methods/harmonic/expansion_plan.hpp"

namespace fmm {

/// The method on one grid: each cell's multipole is translated to every cell that does not touch it. With about N^(2/3)
/// cells, near and far field both take O(N^(4/3)). The cells are the leaves of a uniform tree, so none is empty.
class SingleLevelPlan final : public ExpansionPlan {
 public:
  SingleLevelPlan(Job& job, const Setting& setting, Stopwatch& watch);

 private:
  std::shared_ptr<const Representation> expansions(Job& job, const Effort& effort) const override;
};

}  // namespace fmm
