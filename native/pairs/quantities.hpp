// Partial derivatives in one list: the value, then the gradient, then the Hessian's upper triangle by rows, and so on.
#pragma once

#include <array>

namespace fmm {

/// How many distinct partial derivatives have an order below `order`.
constexpr int derivativesBelow(int order, int dim) {
  int count = 1;
  for (int k = 0; k < dim; ++k) count = count * (order + k) / (k + 1);
  return count;
}

/// One partial derivative, by its axes in rising order.
struct Derivative {
  int order = 0;
  std::array<int, 3> axes{};
  constexpr bool operator==(const Derivative&) const = default;
};

constexpr Derivative derivativeAt(int index, int dim) {
  Derivative d;
  for (; index > 0; --index) {
    int last = d.order - 1;
    while (last >= 0 && d.axes[last] == dim - 1) --last;
    if (last < 0) {
      d = {d.order + 1, {}};
    } else {
      const int axis = d.axes[last] + 1;
      for (int k = last; k < d.order; ++k) d.axes[k] = axis;
    }
  }
  return d;
}

constexpr int indexOf(Derivative d, int dim) {
  int index = 0;
  while (derivativeAt(index, dim) != d) ++index;
  return index;
}

/// The index of derivative `index` differentiated once more.
constexpr int differentiated(int index, int axis, int dim) {
  Derivative d = derivativeAt(index, dim);
  int k = d.order++;
  for (; k > 0 && d.axes[k - 1] > axis; --k) d.axes[k] = d.axes[k - 1];
  d.axes[k] = axis;
  return indexOf(d, dim);
}

/// What an apply reads and writes for each point.
struct Quantities {
  int dim;
  /// The orders of the derivatives at the targets. Only the scalar sums of a recipe may start above 0.
  int lowest = 0, highest = 0;
  bool dipoles = false;
  /// The numbers in a charge, and in the potential of one.
  int charges = 1, outputs = 1;
  /// Whether real charges give a complex potential.
  bool complex = false;

  constexpr bool operator==(const Quantities&) const = default;

  /// Planes of input: the charge, then the dipole.
  constexpr int strengths() const { return dipoles ? charges + dim : charges; }
  constexpr int firstDerivative() const { return derivativesBelow(lowest, dim); }
  constexpr int derivatives() const { return derivativesBelow(highest + 1, dim) - firstDerivative(); }
  /// The outputs of the real part, and then those of the imaginary part.
  constexpr int components() const { return complex ? 2 * outputs : outputs; }
  /// Planes of output: the derivatives of one component after those of the other.
  constexpr int fields() const { return components() * derivatives(); }
  /// The order of the derivative in one of those planes.
  constexpr int orderOf(int field) const { return derivativeAt(firstDerivative() + field % derivatives(), dim).order; }
  /// The highest derivative of the kernel that this takes.
  constexpr int kernelOrder() const { return highest + (dipoles ? 1 : 0); }
};

}  // namespace fmm
