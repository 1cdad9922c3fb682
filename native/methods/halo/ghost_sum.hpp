// The pairs of an EwaldSplit, as a sum in open space from copies of the sources' images.
#pragma once

#include "ewald/split.hpp"
#include "plan/pair_loop_plan.hpp"

namespace fmm {

/// The fast method for open space that sums the ghosts.
struct OpenMethod {
  Method name;
  std::shared_ptr<const Plan> (*makePlan)(Job& job, const Setting& setting, Stopwatch& watch);
  /// In the unit of plan/costs.hpp: of the sum without ghosts, and of each ghost.
  double cost, ghostCost;
};

class GhostSum {
 public:
  /// `outer` has the points and the periodic domain, and must outlive it.
  GhostSum(Job& job, const Plan& outer, Script* script, const EwaldSplit& split, const OpenMethod& method,
           Stopwatch& watch);

  /// `aim` and `needsDoubles` are as in startingEffort().
  Report add(const Summation& sum, double aim, bool needsDoubles) const;
  size_t stagesFor(size_t inputs) const { return inner_->stagesFor(inputs); }

  /// Fills in the tree and the work.
  void describe(Report& report) const;

 private:
  /// Fills `origins_`, and returns the ghosts' coordinates in the caller's units.
  Array<double> findGhosts(Job& job, double reach);

  const Plan& outer_;
  /// The slot that each ghost is a copy of. The sources count as ghosts too.
  Array<uint32_t> origins_;
  std::shared_ptr<const Plan> inner_;
};

}  // namespace fmm
