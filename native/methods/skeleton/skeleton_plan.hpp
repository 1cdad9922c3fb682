#pragma once

#include "methods/skeleton/witness_rows.hpp"
#include "plan/plan.hpp"
#include "skeleton/compressed_kernel.hpp"

namespace fmm {

/// For kernels known by their entries alone: the matrix is stored, compressed by skeletons or, for a direct sum, whole.
class SkeletonPlan final : public Plan {
 public:
  SkeletonPlan(Job& job, const Setting& setting, Stopwatch& watch);

  void apply(Job& job, std::span<const Input> inputs, std::span<Output> outputs, Script* script,
             Stopwatch& watch) const override;

 private:
  void storeWhole(Job& job, const Setting& setting, Stopwatch& watch);
  void compress(Job& job, const Setting& setting, Stopwatch& watch);
  void requireAgreement(Job& job, ReadPlanes charges, ReadPlanes potentials, size_t parts) const;
  void applyGroup(Job& job, std::span<const Input> inputs, std::span<Output> outputs, Script* script,
                  Stopwatch& watch) const;

  std::optional<CompressedKernel> kernel_;
  /// None for a matrix stored whole.
  std::optional<WitnessRows> witness_;
};

}  // namespace fmm
