#pragma once

#include "methods/harmonic/sweep/virtual_charges.hpp"
#include "passes/near_field.hpp"
#include "plan/pair_loop_plan.hpp"

namespace fmm {

/// Edelman and Persson's FMM without a tree, on a line. A pass in each direction carries virtual charges that stand for
/// all cells so far. They are refitted at each cell, and evaluated two cells further on. Its order is their number.
class SweepPlan final : public PairLoopPlan {
 public:
  SweepPlan(Job& job, const Setting& setting, Stopwatch& watch);

  Effort effort(double aim, bool dipoles) const override;
  Report add(const Summation& sum, const Effort& effort) const override;

 private:
  void findAnchors(Job& job);
  Report reportAt(int order) const;

  /// For each pass and cell, the last source that the pass has met when it leaves the cell. Before the first, it is
  /// infinitely far behind. An anchor closer to the targets would put rounding errors where no true charge is.
  Planes anchors_;
  SweepGeometry geometry_{};
  std::optional<NearField> nearField_;
};

}  // namespace fmm
