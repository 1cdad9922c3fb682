#pragma once

#include <mutex>

#include "accuracy/direct_sums.hpp"
#include "plan/plan.hpp"

namespace fmm {

/// A plan for a kernel with P2P loops, which are also its reference. In a periodic domain, its direct sums are Ewald's.
class PairLoopPlan : public Plan {
 public:
  /// The effort that should reach the relative error `aim`. Its order is 0 unless a method says otherwise.
  virtual Effort effort(double aim, bool dipoles) const;

  Effort firstEffort(const Summation& sum, Spread spread) const override;
  std::optional<Effort> harderThan(Effort failed, double aim, bool dipoles) const override;
  Report addDirectly(const Summation& sum) const final;

  std::shared_ptr<const Reference> routineReference(const Summation& sum, const Effort& effort) const final;
  double cancellation(const Summation& sum, const Readout& readout, Spread spread) const final;
  AuditSites secondSites() const final;
  Check secondOpinion(const Summation& sum, bool local) const final;
  Planes independentFields(const Summation& sum, std::span<const uint32_t> slots) const final;
  void blameKernel() const final;

  /// The same as kernel(), but for a repeat with a table that has no slack.
  const Kernel& kernelFor(const Summation& sum, const Effort& effort) const {
    const Terms* const exact = exactTermsFor(sum, effort);
    return exact ? exact->kernel : kernel();
  }

 protected:
  PairLoopPlan(Job& job, const Setting& setting);

  /// For a method that takes the caller's function of r, once it has its points. It leaves other kernels as they are.
  void tabulateKernel(Job& job, const Setting& setting);
  /// Every pair in a periodic domain, to rounding.
  Report addByEwald(const Summation& sum, const Kernel& kernel) const;
  /// For a fast method, once it has its tree.
  void chooseAuditSites() { chooseAuditSites(auditProbes(options_.dim)); }
  void chooseAuditSites(size_t probes) { auditSites_ = sitesWith(probes); }

 private:
  struct Terms {
    Kernel kernel;
    ByField<double> noise{};
  };

  AuditSites sitesWith(size_t probes) const;

  /// Null if the plan's own serve.
  const Terms* exactTermsFor(const Summation& sum, const Effort& effort) const;

  /// As in DirectSums.
  ByField<double> noise_{};
  /// Made by the first apply that needs them.
  mutable std::optional<Terms> exactTerms_;
  mutable std::mutex mutex_;
};

}  // namespace fmm
