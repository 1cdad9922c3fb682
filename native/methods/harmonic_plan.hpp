#pragma once

#include "methods/audited_plan.hpp"
#include "methods/near_field.hpp"
#include "methods/standard_lists.hpp"

namespace fmm {

/// The fast multipole method with harmonic expansions.
class HarmonicPlan final : public AuditedPlan {
 public:
  HarmonicPlan(Job& job, const Setting& setting, Stopwatch& watch);

  Effort effort(double aim, bool dipoles) const override;
  std::optional<Effort> harderThan(Effort failed, double aim, bool dipoles) const override;
  Report add(Job& job, Effort effort, Quantities quantities, const PairArrays& arrays, Stopwatch& watch) const override;

 private:
  /// The plan keeps the one of its own order, and makes others on demand.
  std::shared_ptr<const Representation> representation(Job& job, int order) const;
  /// The report of an apply at that order.
  Report reportAt(int order, const Representation& representation) const;

  std::optional<StandardLists> lists_;
  /// By level.
  std::vector<ByOffset<uint64_t>> transfers_;
  std::optional<NearField> nearField_;
  std::shared_ptr<const Representation> representation_;
};

}  // namespace fmm
