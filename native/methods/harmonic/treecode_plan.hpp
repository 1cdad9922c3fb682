#pragma once

#include "methods/harmonic/expansion_plan.hpp"
#include "methods/harmonic/treecode_lists.hpp"

namespace fmm {

/// Barnes and Hut's method with multipoles, in O(N log N). Each box's multipole is formed from its own sources and
/// evaluated at the targets. Nothing is translated, so the boxes can have any shape.
class TreecodePlan final : public ExpansionPlan {
 public:
  TreecodePlan(Job& job, const Setting& setting, HarmonicTuning tuning, Stopwatch& watch);

 private:
  std::shared_ptr<const Representation> expansions(Job& job, const Effort& effort) const override;
  void addFarField(Job& job, const Representation& representation, Quantities quantities, const PairArrays& arrays,
                   Stopwatch& watch) const override;
};

}  // namespace fmm
