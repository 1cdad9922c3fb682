// The caller's numbers as the engine receives them, and the change of scale under which it works.
#pragma once

#include <array>
#include <span>
#include <string>

#include "base/job.hpp"
#include "base/precision.hpp"

namespace fmm {

/// Slots and indices are 32-bit numbers, with room to spare.
inline constexpr size_t maxPoints = 2'000'000'000;

struct Bounds {
  std::array<double, 3> low, high;

  static Bounds none();
  void include(const Bounds& other);
};

/// A private copy of `dim` numbers for each point, point by point.
struct Cloud {
  /// Throws Failure::notFinite, naming `name[index]`.
  Cloud(Job& job, std::span<const double> numbers, int dim, const std::string& name);

  size_t size() const { return values.size() / dim; }
  double largestMagnitude() const;

  int dim;
  Array<double> values;
  std::string name;
  Bounds bounds = Bounds::none();
  /// Among the numbers that are not zero.
  double smallestMagnitude = infinity;
};

/// Maps the points to a domain between 1/2 and 1 wide, where no power of a distance overflows. The map is exact: it
/// scales by a power of two, and shifts only an axis on which all points agree.
struct Normalisation {
  Normalisation(const Bounds& bounds, int dim);

  double operator()(double x, int axis) const { return (x - origin[axis]) * factor; }
  Bounds operator()(const Bounds& bounds, int dim) const;

  /// The caller's lengths are 2^exponent times the engine's.
  int exponent = 0;
  double factor = 1;
  std::array<double, 3> origin{};
};

/// No two distinct points are closer than this, in normalised units. It follows from the spacing of the doubles alone.
double resolutionOf(const Normalisation& normalise, std::span<const Cloud* const> clouds);

/// requireResolvable() lets no closer pair of distinct points pass.
inline constexpr double closestPair = 0x1p-494;

/// Throws Failure::outOfRange if the square of the distance between two distinct points could underflow.
void requireResolvable(Job& job, const Normalisation& normalise, std::span<const Cloud* const> clouds);

}  // namespace fmm
