// How large the terms of a Gauss transform are, from the magnitudes of the charges alone. That foretells a faint field,
// and so the effort to start with.
#pragma once

#include "methods/gauss/scene.hpp"

namespace fmm {

class TermBounds {
 public:
  /// For one plane of charges.
  TermBounds(Job& job, const GaussScene& scene, const double* charges);

  /// The most charge within a width σ. An error of ε in the kernel is one of about ε times this in the field.
  double peak() const { return peak_; }

  /// The size of the terms at the best placed of these targets, in the field where that is smallest, with the gradient
  /// taken per σ. It is a lower bound, and sought no further than `enough`.
  double sizeAt(std::span<const uint32_t> slots, double enough) const;

  /// The sum of the magnitudes of a box's charges.
  double chargeOf(BoxIndex box) const { return weights_[box].total; }
  /// The most that a unit charge adds to any field from this far away.
  double tailAt(double square) const;

 private:
  struct Weight {
    double total, peak;
  };

  /// Raises `best` to the largest size that a box or a source below `box` has at the target.
  void search(BoxIndex box, const Bounds& target, bool slope, double enough, double& best) const;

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
