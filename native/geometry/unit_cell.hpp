// The one cell of a lattice into which all points are moved.
#pragma once

#include "geometry/cloud.hpp"
#include "geometry/lattice.hpp"

namespace fmm {

struct UnitCell {
  UnitCell scaled(int exponent) const { return {lattice.scaled(exponent), std::ldexp(1.0, exponent) * extents}; }

  /// No two points are further apart.
  double diameter() const { return extents.length(); }
  /// The same across the open directions.
  double thickness() const { return std::hypot(lattice.rank < 2 ? extents[1] : 0, lattice.rank < 3 ? extents[2] : 0); }
  /// Along the periodic directions, every point has an image of every point this near, other than itself.
  double nearestImage() const { return std::max(lattice.heights.length() / 2, lattice.shortest); }
  /// The same with the open directions.
  double farthestImage() const { return std::hypot(nearestImage(), thickness()); }

  Lattice lattice;
  /// Of all points, along the axes of the lattice's frame.
  Vector extents;
};

/// Moves every point by a lattice vector into the lattice's brick. No point moves away from the origin, so in a
/// rectangular cell the move is exact. A point that lies on an image of another, to within the rounding of their
/// coordinates, ends up exactly on that point.
///
/// Throws Failure::outOfRange if the points lie too many cells apart, or away.
UnitCell wrapIntoCell(Job& job, const Lattice& lattice, std::span<Cloud* const> clouds);

}  // namespace fmm
