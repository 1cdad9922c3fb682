#pragma once

#include "methods/harmonic/expansion_plan.hpp"
#include "methods/harmonic/periodic/background.hpp"
#include "passes/image_lists.hpp"

namespace fmm {

/// The fast multipole method with harmonic expansions, in a periodic domain. The tree holds one cell. It meets itself
/// as in open space, and its weighted images through lists of their own.
class PeriodicPlan final : public ExpansionPlan {
 public:
  PeriodicPlan(Job& job, const Setting& setting, Stopwatch& watch);

  Report add(const Summation& sum, const Effort& effort) const override;
  bool prefersDirect(const Summation& sum, double aim) const override;
  size_t stagesFor(size_t inputs) const override { return 2 + inputs; }

 private:
  /// All that depends on the images, which depend on the accuracy.
  struct Scheme {
    Scheme(Job& job, const PeriodicPlan& plan, double error);

    double error;
    Array<Image> images;
    ImageLists lists;
    /// The second has the pairs that cannot be mutual: those with a weight, and those of a leaf with its own images.
    NearField near, oneWay;
    Background background;
  };

  NearField nearFieldOf(Job& job, const Scheme& scheme, bool isRest) const;
  HarmonicRepresentation harmonicsFor(Job& job, const Effort& effort, bool dipoles) const;
  std::shared_ptr<const Representation> expansions(Job& job, const Effort& effort) const override;
  Report reportOf(const Scheme& scheme, int order, const Representation& representation) const;

  uint32_t directLimit_;
  std::vector<M2LCount> insideCounts_;
  /// For the plan's tolerance. A repeat makes another.
  std::unique_ptr<const Scheme> scheme_;
};

/// In the unit of plan/costs.hpp, for the choice of a method.
double periodicCost(const Options& options, const UnitCell& cell, Counts counts);

}  // namespace fmm
