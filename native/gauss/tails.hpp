// Expansions and a cut-off have errors in proportion to the charges nearby, not to the field. A target in the far tail
// of the charges has a field far below those errors. This finds such targets, from the magnitudes of the charges alone.
#pragma once

#include "gauss/scene.hpp"
#include "kernels/pair_sum.hpp"

namespace fmm {

class Tails {
 public:
  /// For one plane of charges.
  Tails(Job& job, const GaussScene& scene, const double* charges);

  /// The most charge within a width σ. An error of ε in the kernel is one of about ε times this in the field.
  double peak() const { return peak_; }

  /// The size of the terms at the best placed of these targets, in the field where that is smallest, with the gradient
  /// taken per σ. It is a lower bound, and sought no further than `enough`.
  double sizeAt(std::span<const uint32_t> slots, double enough) const;

  struct Goal {
    /// The fields hold a kernel that is off by `kernelError` within `reach`, and left out beyond it.
    double kernelError, reach;
    /// A target may be off by `tolerance` times its own size, or times `floor`.
    double tolerance, floor;
  };

  /// Sums directly, with the cut-off that it takes, each leaf of targets that may miss the goal. `arrays` holds the one
  /// input. Returns the number of pairs.
  uint64_t mend(Job& job, Goal goal, const PairSumSpec& spec, const PairArrays& arrays) const;

 private:
  struct Weight {
    double total, peak;
  };

  /// Raises `best` to the largest size that a box or a source below `box` has at the target.
  void search(BoxIndex box, const Bounds& target, bool slope, double enough, double& best) const;
  /// The most that a unit charge adds to any field from this far away.
  double tailAt(double square) const;
  /// The error that the leaf may have, or nothing if it is within it.
  std::optional<double> shortfallOf(BoxIndex leaf, Goal goal) const;

  const GaussScene& scene_;
  const double* charges_;
  Array<Weight> weights_;
  double peak_ = 0;
  /// 1/σ².
  double curvature_;
  /// One over the distance from which the kernel's slope counts in full: σ, or less in a domain narrower than that.
  double steepness_;
};

}  // namespace fmm
