#pragma once

#include <memory>

#include "expansions/representation.hpp"
#include "methods/audit.hpp"
#include "methods/heuristics.hpp"
#include "methods/near_field.hpp"
#include "methods/problem.hpp"

namespace fmm {

/// All that depends on the points alone. It does not change once made, so any number of applies can share it.
class Plan {
 public:
  /// Without `targets`, the targets are the sources. The clouds are not needed afterwards.
  Plan(Job& job, const Options& options, const Cloud& sources, const Cloud* targets, Stopwatch& watch);
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;

  /// What the fast multipole method has and a direct sum has not.
  struct Hierarchy {
    Lists lists;
    AuditSites audit;
    /// By level.
    std::vector<ByOffset<uint64_t>> transfers;
  };

  const Options& options() const { return options_; }
  int lengthExponent() const { return normalise_.exponent; }
  const Points& points() const { return *points_; }
  const NearField& nearField() const { return *nearField_; }
  const Tree& tree() const { return tree_; }
  /// Null for a direct sum.
  const Hierarchy* hierarchy() const { return hierarchy_.get(); }

  Effort effort(double tolerance, bool dipoles) const;

  /// The plan keeps the one of its own order, and makes others on demand.
  std::shared_ptr<const Representation> representation(Job& job, int order) const;

  const Report& report() const { return report_; }
  /// The report of an apply that needed another order.
  Report report(int order, const Representation& representation) const;

 private:
  void buildHierarchy(Job& job, const Cloud& sources, const Cloud* targets, Stopwatch& watch);

  Options options_;
  Bounds bounds_;
  Normalisation normalise_;
  double resolution_ = 0;
  Tree tree_;
  std::optional<Points> points_;
  std::unique_ptr<Hierarchy> hierarchy_;
  std::optional<NearField> nearField_;
  std::shared_ptr<const Representation> representation_;
  Report report_;
};

}  // namespace fmm
