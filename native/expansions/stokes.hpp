// The Stokeslet through four harmonic sums. With φⱼ = Σ fⱼ/r and ψ = Σ (y - c)·f/r, for any point c,
//
//   u = φ - Σⱼ (x - c)ⱼ·∇φⱼ + ∇ψ.
//
// Each box takes its own centre for c. With one c for all, the last two terms would cancel in a small box.
#pragma once

#include "expansions/representation.hpp"

namespace fmm {

/// An expansion is those of φ₁, φ₂, φ₃ and ψ, one after the other.
class StokesRepresentation final : public Representation {
 public:
  static constexpr int sums = 4;

  StokesRepresentation(std::shared_ptr<const Representation> harmonic, double rootWidth)
      : harmonic_(std::move(harmonic)), rootWidth_(rootWidth) {}

  int firstLevel() const override { return harmonic_->firstLevel(); }
  size_t size(int level) const override { return sums * harmonic_->size(level); }
  double flops(int level, Offset offset) const override { return sums * harmonic_->flops(level, offset); }
  std::unique_ptr<Expander> expander(const FieldArrays& arrays, const std::shared_ptr<Budget>& budget) const override;

 private:
  std::shared_ptr<const Representation> harmonic_;
  double rootWidth_;
};

}  // namespace fmm
