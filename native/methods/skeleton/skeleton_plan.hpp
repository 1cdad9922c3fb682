#pragma once

#include <map>
#include <mutex>

#include "accuracy/kernel_rows.hpp"
#include "accuracy/stored_rows.hpp"
#include "methods/skeleton/operators/compressed_kernel.hpp"
#include "methods/skeleton/tuning.hpp"
#include "plan/plan.hpp"

namespace fmm {

/// For kernels known by their entries alone: the matrix is stored, compressed by skeletons or, for a direct sum, whole.
class SkeletonPlan final : public Plan {
 public:
  SkeletonPlan(Job& job, const Setting& setting, SkeletonTuning tuning, Stopwatch& watch);

  Effort firstEffort(const Summation& /*sum*/, Spread /*spread*/) const override { return {options_.tolerance}; }
  std::optional<Effort> harderThan(Effort failed, double aim, bool dipoles) const override;
  Report add(const Summation& sum, const Effort& effort) const override;
  Report addDirectly(const Summation& sum) const override;
  bool prefersDirect(const Summation& sum, double aim) const override;
  size_t stagesFor(size_t /*inputs*/) const override { return 1; }
  size_t planeLength(Side side) const override { return kernel_->vectorLength(side); }

  std::shared_ptr<const Reference> routineReference(const Summation& /*sum*/, const Effort& /*effort*/) const override {
    return rows_;
  }
  double cancellation(const Summation& sum, const Readout& readout, Spread spread) const override;
  bool probesAnywhere() const override { return false; }
  double foreseenError(FieldShape shape, double aim) const override;
  bool canRefine(const Summation& sum) const override;
  Check secondOpinion(const Summation& sum, bool local) const override;
  Planes independentFields(const Summation& sum, std::span<const uint32_t> slots) const override;

 private:
  struct Finer {
    /// Null if the kernel is too noisy to compress so far.
    std::shared_ptr<const CompressedKernel> kernel;
    size_t bytes = 0;
    /// The budget that its arrays draw on, and so keep alive.
    const Budget* owner = nullptr;
  };

  void storeWhole(Job& job, const Setting& setting, Stopwatch& watch);
  void compress(Job& job, const Setting& setting, Stopwatch& watch);
  Finer finerFor(const Summation& sum, double aim) const;
  Report reportOf(const CompressedKernel& kernel) const;
  KernelMatrix matrixOf(Job& job, Script* script) const {
    return {job, options_.kernel, points(), domain_.normalise, script};
  }
  std::shared_ptr<const KernelRows> freshRows(const Summation& sum) const;

  SkeletonOptions tuned_;

  std::optional<CompressedKernel> kernel_;
  /// As in SkeletonAudit.
  double rowSize_ = 0;
  std::shared_ptr<const StoredRows> rows_;
  /// By their aim, the compressions that earlier charges have called for. A solver will call for them again.
  mutable std::map<double, Finer> finer_;
  mutable std::mutex mutex_;
};

}  // namespace fmm
