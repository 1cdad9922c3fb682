#pragma once

#include "fit/dense_system.hpp"

namespace fmm::fit {

/// The Gram matrix PᵀA⁻¹P of the monomials, which tells how well the data fix the polynomial.
class TrendPrecision {
 public:
  /// `entry(i, j)` is called for j <= i.
  TrendPrecision(size_t terms, const std::function<double(size_t, size_t)>& entry);
  /// uᵀ(PᵀA⁻¹P)⁻¹u, or infinity if the data leave the polynomial open.
  double varianceOf(std::array<double, Monomials::most> u) const;

 private:
  size_t terms_;
  std::array<std::array<double, Monomials::most>, Monomials::most> factor_{};
};

struct Variance {
  double total() const { return ofSignal + ofTrend; }

  double ofSignal, ofTrend;
};

/// The exact kriging variances from a few points. `trend` replaces their own precision, unless it is null.
/// It runs on the calling thread.
std::vector<Variance> krigeLocally(Job& job, const Profile& profile, const std::vector<NoisyPoint>& points,
                                   const Monomials& monomials, const TrendPrecision* trend,
                                   std::span<const Vector> targets);

}  // namespace fmm::fit
