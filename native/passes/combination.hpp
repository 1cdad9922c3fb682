// The representation of a kernel whose far field follows a Recipe: an expansion is those of its sums, one after the
// other. A moment is taken about each box's own centre, since with one centre for all it would cancel in a small box.
#pragma once

#include "passes/representation.hpp"

namespace fmm {

class Combination final : public Representation {
 public:
  /// With a moment, M2L takes only the steps between cousins.
  Combination(Kernel kernel, std::shared_ptr<const Representation> scalar, double rootWidth)
      : kernel_(std::move(kernel)),
        sums_(kernel_.scalarSums(kernel_.form->most).sums),
        scalar_(std::move(scalar)),
        rootWidth_(rootWidth) {}

  int firstLevel() const override { return scalar_->firstLevel(); }
  size_t size(int level) const override { return sums_ * scalar_->size(level); }
  size_t localSize(int level) const override { return sums_ * scalar_->localSize(level); }
  size_t boxesPerTask(int level) const override { return std::max<size_t>(scalar_->boxesPerTask(level) / sums_, 1); }
  double flops(int level, Step step) const override { return sums_ * scalar_->flops(level, step); }
  std::unique_ptr<Operators> operators(Quantities quantities, const std::shared_ptr<Budget>& budget) const override;

 private:
  Kernel kernel_;
  int sums_;
  std::shared_ptr<const Representation> scalar_;
  double rootWidth_;
};

}  // namespace fmm
