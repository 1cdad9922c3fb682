#pragma once

#include "expansions/representation.hpp"
#include "methods/audit.hpp"
#include "methods/near_field.hpp"
#include "methods/plan.hpp"

namespace fmm {

/// The fast multipole method with harmonic expansions, or the direct sum: the same near field without a far one.
class HarmonicPlan final : public Plan {
 public:
  HarmonicPlan(Job& job, const Setting& setting, Stopwatch& watch);

  void apply(Job& job, std::span<const Input> inputs, std::span<Output> outputs, Script* script,
             Stopwatch& watch) const override;

  /// What the fast multipole method has and a direct sum has not.
  struct Hierarchy {
    Lists lists;
    AuditSites audit;
    /// By level.
    std::vector<ByOffset<uint64_t>> transfers;
  };

  int lengthExponent() const { return normalise_.exponent; }
  const NearField& nearField() const { return *nearField_; }
  const Tree& tree() const { return tree_; }
  /// Null for a direct sum.
  const Hierarchy* hierarchy() const { return hierarchy_.get(); }

  Effort effort(double tolerance, bool dipoles) const;
  /// The plan keeps the one of its own order, and makes others on demand.
  std::shared_ptr<const Representation> representation(Job& job, int order) const;
  /// The report of an apply at that order.
  Report reportAt(int order, const Representation& representation) const;

 private:
  void buildHierarchy(Job& job, const Setting& setting, Stopwatch& watch);

  Tree tree_;
  std::unique_ptr<Hierarchy> hierarchy_;
  std::optional<NearField> nearField_;
  std::shared_ptr<const Representation> representation_;
};

}  // namespace fmm
