// The kernel between two boxes of a level. In half widths about their centres, a target lies at x and a source at -y,
// so the kernel is a function of x + y, and its matrix is symmetric.
#pragma once

#include <cmath>

#include "base/job.hpp"
#include "geometry/step.hpp"
#include "linalg/matrix.hpp"
#include "pairs/p2p.hpp"

namespace fmm {

using BoxPoint = std::array<double, 3>;

class BoxPair {
 public:
  BoxPair(const Kernel& kernel, double width, Step shape)
      : kernel(kernel),
        components(kernel.form->most.components()),
        dim(kernel.form->most.dim),
        width(width),
        shape(shape) {}

  /// Where the caller's function is nearly flat, the rounding of its values would drown its slope. Then this leaves
  /// only its rise from the distance between the centres, and the rest in `constant`.
  void takeOffConstant();
  /// The rounding in that rise, or 0.
  double noiseOfRise() const;

  /// One column for each y, which holds the values at all xs for one component after the other.
  void fill(std::span<const BoxPoint> xs, std::span<const BoxPoint> ys, double* values) const;

  /// The kernel's Chebyshev coefficients along lines through the box, as a root mean square for each degree.
  std::vector<double> spectrum() const;

  /// Among the farther pairs of points, the kernel's magnitude, and its change over a box's width.
  std::array<double, 2> farSizes() const;

  /// Irregular but repeatable points, which crowd at the walls as Chebyshev nodes do.
  std::vector<BoxPoint> scatter(size_t count, uint64_t salt) const;
  /// The Chebyshev nodes, in the order of a Tensor.
  static std::vector<BoxPoint> nodes(int dim, size_t n);

  Kernel kernel;
  int components, dim;
  double width;
  Step shape;
  double constant = 0;

 private:
  double distance() const { return width * std::hypot(shape[0], shape[1], shape[2]); }
  /// The least and the greatest distance between two points.
  std::pair<double, double> distances() const;
};

/// The last degree at which a spectrum is above a limit or not a number, or 0.
int degreeAbove(std::span<const double> spectrum, double limit);

}  // namespace fmm
