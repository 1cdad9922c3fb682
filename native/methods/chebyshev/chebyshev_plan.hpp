#pragma once

#include "methods/chebyshev/reach.hpp"
#include "methods/chebyshev/rules.hpp"
#include "plan/pair_loop_plan.hpp"

namespace fmm {

/// The fast multipole method for any kernel of the distance, with Chebyshev expansions and shared skeletons.
class ChebyshevPlan final : public PairLoopPlan {
 public:
  ChebyshevPlan(Job& job, const Setting& setting, Stopwatch& watch);

  Effort effort(double aim, bool dipoles) const override;
  Effort firstEffort(const Summation& sum, Spread spread) const override;
  Report add(const Summation& sum, const Effort& effort) const override;

 private:
  /// All that depends on the accuracy. Here the lists do too.
  struct Scheme;

  /// Whether the kernel falls by orders of magnitude across the points, so that concentrated charges give a local
  /// field.
  bool diesOut() const;
  P2PSpec roughSpec(Quantities quantities) const;
  std::shared_ptr<const Scheme> makeScheme(Job& job, const Kernel& kernel, const ChebyshevGoal& goal,
                                           const Reach& reach, Stopwatch& watch) const;

  FieldSizes rowSizes_{};
  /// For charges at the plan's tolerance. Others are made on demand.
  std::shared_ptr<const Scheme> scheme_;
};

}  // namespace fmm
