#pragma once

#include "methods/harmonic/operators/harmonic.hpp"
#include "methods/harmonic/variant_rules.hpp"
#include "passes/near_field.hpp"
#include "plan/pair_loop_plan.hpp"

namespace fmm {

/// What the methods with harmonic expansions share: a tree, a near field, and an order that can be raised.
/// A method's constructor calls growTree(), finds its lists, and calls finishPlan().
class ExpansionPlan : public PairLoopPlan {
 public:
  Effort effort(double aim, bool dipoles) const final;
  Effort firstEffort(const Summation& sum, Spread spread) const final;
  std::optional<Effort> harderThan(Effort failed, double aim, bool dipoles) const final;
  bool prefersDirect(const Summation& sum, double aim) const override;
  Report add(const Summation& sum, const Effort& effort) const override;

 protected:
  ExpansionPlan(Job& job, const Setting& setting, HarmonicTuning tuning)
      : PairLoopPlan(job, setting), tuning_(tuning), rules_(options_, tuning, counts_) {}

  LeafRule growTree(Job& job, const Setting& setting, TreeKind kind, Stopwatch& watch);
  void finishPlan(Job& job, Method method, std::unique_ptr<const Interactions> lists, Stopwatch& watch);

  /// With an order for each level.
  HarmonicRepresentation harmonicsOf(Job& job, std::span<const int> orders, const Effort& effort) const;
  virtual std::shared_ptr<const Representation> expansions(Job& job, const Effort& effort) const = 0;
  /// By default, the two passes of the fast multipole method.
  virtual void addFarField(Job& job, const Representation& representation, Quantities quantities,
                           const PairArrays& arrays, Stopwatch& watch) const;

  /// The effort for strengths that are spread over many sources.
  Effort usualEffort(bool dipoles) const;

  HarmonicTuning tuning_;
  double usualAim_ = 0;
  /// A method that sets them gets an order for each level.
  std::optional<LevelShares> shares_;
  std::unique_ptr<const Interactions> lists_;

 private:
  /// The plan keeps the representation of its usual effort, and makes others on demand.
  bool hasUsualExpansions(const Effort& effort) const;
  std::shared_ptr<const Representation> makeRepresentation(Job& job, const Effort& effort) const;
  Report reportOf(const Effort& effort, const Representation& representation) const;

  VariantRules rules_;
  std::vector<M2LCount> m2lCounts_;
  std::optional<NearField> nearField_;
  Effort usual_{};
  std::shared_ptr<const Representation> representation_;
};

}  // namespace fmm
