#pragma once

#include "expansions/harmonic.hpp"
#include "passes/near_field.hpp"
#include "passes/transfer_count.hpp"
#include "plan/pair_loop_plan.hpp"

namespace fmm {

/// What the methods with harmonic expansions share: a tree, a near field, and an order that can be raised.
/// A method's constructor calls growTree(), finds its lists, and calls finishPlan().
class ExpansionPlan : public PairLoopPlan {
 public:
  Effort effort(double aim, bool dipoles) const final;
  std::optional<Effort> harderThan(Effort failed, double aim, bool dipoles) const final;
  bool prefersDirect(const Summation& sum, double aim) const final;
  Report add(const Summation& sum, const Effort& effort) const final;

 protected:
  using PairLoopPlan::PairLoopPlan;

  LeafRule growTree(Job& job, const Setting& setting, TreeKind kind, Stopwatch& watch);
  /// The lists must live as long as the plan.
  void finishPlan(Job& job, Method method, const Interactions& lists, std::vector<TransferCount> transfers,
                  Stopwatch& watch);

  /// With an order for each level.
  HarmonicRepresentation harmonicsOf(Job& job, std::span<const int> orders) const;
  virtual std::shared_ptr<const Representation> expansions(Job& job, int order) const = 0;
  /// By default, the two passes of the fast multipole method.
  virtual void addFarField(Job& job, const Representation& representation, Quantities quantities,
                           const PairArrays& arrays, Stopwatch& watch) const;

 private:
  /// The plan keeps the one of its own order, and makes others on demand.
  std::shared_ptr<const Representation> representation(Job& job, int order) const;
  /// The report of an apply at that order.
  Report reportAt(int order, const Representation& representation) const;

  const Interactions* lists_ = nullptr;
  std::vector<TransferCount> transfers_;
  std::optional<NearField> nearField_;
  std::shared_ptr<const Representation> representation_;
};

}  // namespace fmm
