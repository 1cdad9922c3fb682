#pragma once

#include "methods/chebyshev/separation.hpp"
#include "passes/near_field.hpp"
#include "plan/coarse_field.hpp"
#include "plan/pair_loop_plan.hpp"

namespace fmm {

/// The fast multipole method for any kernel of the distance, with Chebyshev expansions and shared skeletons.
class ChebyshevPlan final : public PairLoopPlan {
 public:
  /// `makeCoarse` is null unless the kernel tends to Laplace's.
  ChebyshevPlan(Job& job, const Setting& setting, CoarseFieldMaker makeCoarse, Stopwatch& watch);

  Effort effort(double aim, bool dipoles) const override;
  Effort firstEffort(const Summation& sum, Spread spread) const override;
  Report add(const Summation& sum, const Effort& effort) const override;

  size_t stagesFor(size_t inputs) const override { return 1 + inputs * (scheme_->coarse ? 2 : 1); }

 private:
  /// All that depends on the accuracy. Here the lists do too.
  struct Scheme {
    std::shared_ptr<ChebyshevRepresentation> representation;
    std::optional<EquivalentSphere> sphere{};
    std::unique_ptr<CoarseField> coarse{};
    std::optional<StoredLists> lists{};
    std::optional<NearField> nearField{};
    /// The M2L operators belong to a cache, but count against the job.
    std::optional<Reservation> m2l{};
    Report report{};
    /// Those of its lists and its M2L operators.
    size_t bytes = 0;
  };

  /// A scheme for dipoles that are spread over the sources. It depends on them only through their rounded sizes.
  struct Kept {
    std::array<double, 5> key;
    std::shared_ptr<const Scheme> scheme;
    /// The budget that its arrays draw on, and so keep alive.
    const Budget* owner;
  };

  /// Whether the kernel falls by orders of magnitude across the points, so that concentrated charges give a local
  /// field.
  bool diesOut() const;
  P2PSpec roughSpec(Quantities quantities) const;
  std::shared_ptr<const Scheme> makeScheme(Job& job, const Kernel& kernel, const ChebyshevGoal& goal,
                                           const Reach& reach, double coarseAim, Stopwatch& watch) const;
  std::shared_ptr<const Scheme> schemeFor(const Summation& sum, const Effort& effort) const;
  Kept keptSchemeFor(const Summation& sum, const Effort& effort) const;
  void addFarFields(const Summation& sum, const Scheme& scheme, bool needsDoubles) const;

  CoarseFieldMaker makeCoarse_;

  FieldSizes rowSizes_{};
  /// For charges at the plan's tolerance. Others are made on demand.
  std::shared_ptr<const Scheme> scheme_;
  /// The most recent first.
  mutable std::vector<Kept> kept_;
  mutable std::mutex keeping_;
};

}  // namespace fmm
