#pragma once

#include "methods/chebyshev/rules.hpp"
#include "plan/audited_plan.hpp"

namespace fmm {

/// The fast multipole method for any kernel of the distance, with Chebyshev expansions and shared skeletons.
class ChebyshevPlan final : public AuditedPlan {
 public:
  ChebyshevPlan(Job& job, const Setting& setting, Stopwatch& watch);

  Effort effort(double aim, bool dipoles) const override;
  Report add(Job& job, Effort effort, Quantities quantities, const PairArrays& arrays, Stopwatch& watch) const override;

 private:
  /// All that depends on the accuracy. Here the lists do too.
  struct Scheme;

  PairSumSpec roughSpec(Quantities quantities) const;
  std::shared_ptr<const Scheme> makeScheme(Job& job, const ChebyshevGoal& goal, Stopwatch& watch) const;

  Counts counts_;
  FieldSizes rowSizes_{};
  /// For charges at the plan's tolerance. Others are made on demand.
  std::shared_ptr<const Scheme> scheme_;
};

}  // namespace fmm
