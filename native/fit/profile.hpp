#pragma once

#include "geometry/cloud.hpp"
#include "geometry/vector.hpp"
#include "pairs/kernel.hpp"
#include "pairs/script.hpp"

namespace fmm::fit {

/// The kernel φ(r) of a fit, tabulated to rounding for the distances within some clouds of points.
class Profile {
 public:
  /// Throws Failure::outOfRange if the square of a distance could underflow.
  Profile(Job& job, Script& script, std::span<const Cloud* const> clouds);

  /// In the units of sample().
  Vector pointOf(const Cloud& cloud, size_t index) const {
    Vector point{};
    for (int axis = 0; axis < cloud.dim; ++axis) point[axis] = normalise(cloud.values[index * cloud.dim + axis], axis);
    return point;
  }
  /// The values at distances with these squares. The two must not overlap.
  void sample(std::span<const double> squares, double* values) const;
  /// Throws Failure::kernel for a matrix that could not be factored.
  [[noreturn]] void refuseAsIndefinite() const;

  Normalisation normalise;
  double atZero;
  /// The root mean square of φ between the first cloud and the last, from a sample.
  double typical;
  /// The same, but at least |φ(0)|, which a sample would miss for a narrow kernel. It is never 0.
  double magnitude;

 private:
  Kernel kernel_;
};

/// Rounding can leave a matrix of φ without a Cholesky factor. So each diagonal entry grows by a multiple of the terms
/// that it was made from: by the first of these with which the factor exists.
inline constexpr std::array jitters{4e-15, 1e-13, 1e-11, 1e-9, 1e-7};

}  // namespace fmm::fit
