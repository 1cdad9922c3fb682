// The space in which the points lie. It sets the engine's unit of length, the root of every tree, and which boxes are
// neighbours. The root is fitted to the points and has no neighbour but itself. In a periodic domain, the points lie in
// one cell, and boxes also meet the images of boxes (passes/image_lists.hpp).
#pragma once

#include <cmath>
#include <optional>

#include "geometry/cube.hpp"
#include "geometry/step.hpp"
#include "geometry/unit_cell.hpp"

namespace fmm {

struct RootStyle {
  /// As small as can be, whatever the leaves then hold: for kernels whose largest boxes cost the most.
  bool tight = false;
  /// One of 32 widths in an octave, so that points that have moved a little get the same boxes, and their operators.
  bool rounded = false;
  /// Where the points call for narrower leaves, the leaves should be just this wide.
  double leastWidth = 0;
};

/// The nearest and the farthest that points in two boxes can be.
struct Distances {
  double nearest, farthest;
};

/// How a target box lies to a source box.
struct Placement {
  /// Between their centres, in widths of the finer one.
  Step step;
  Distances distances;
  /// Or to be treated so.
  bool touching;
};

class Domain {
 public:
  /// In leaf widths: the room below the points, and that on both sides together. It keeps a lattice, or the faces of a
  /// box-shaped surface, off the walls and corners of the boxes, where series converge slowest. Both are by judgement.
  static constexpr double marginBelow = 0.07, margins = 0.11;

  /// Around all points, which lie within `callerBounds` in the caller's units. `callerCell` is null in open space.
  Domain(int dim, const Bounds& callerBounds, const UnitCell* callerCell = nullptr);

  /// No two points are further apart.
  double diameter() const;
  /// The longest side of the points' bounds, or 1 for a single point.
  double extent() const;

  /// A root whose boxes on some level hold about `pointsPerLeaf` of the typical points of `cloud`. The tightest cube
  /// would let that number jump 2^dim-fold from one size of problem to the next.
  Cube rootFor(const Cloud& cloud, double pointsPerLeaf, RootStyle style) const;
  /// A root of at least that width, with the points just inside its low corner. Along an axis on which they are thinner
  /// than half a leaf, they lie a third of the way up instead, which is well inside a box on every level. Its width has
  /// few mantissa bits, so that the centres of all boxes are exact.
  Cube rootOfWidth(double width, double leafWidth) const;

  /// The width of the smallest cube around the same centre that holds all points, over this one's.
  double fillOf(const Cube& root) const;

  /// Whether the root lies at this step from itself. The neighbours of all other boxes follow from that.
  bool rootIsNeighbourAt(Step step) const { return step == Step{}; }
  Placement placementOf(const Cube& target, const Cube& source) const;

  int dim;
  Normalisation normalise;
  /// No two distinct points are closer. Like every length here, it is in the engine's units.
  double resolution = 0;

  std::optional<UnitCell> cell;

 private:
  Bounds bounds_;
};

inline Placement Domain::placementOf(const Cube& target, const Cube& source) const {
  const double across = (target.width + source.width) / 2, finer = std::min(target.width, source.width);
  std::array<int32_t, 3> step{};
  double nearest = 0, farthest = 0;
  bool touching = true;
  for (int axis = 0; axis < dim; ++axis) {
    const ExactCoordinate to = target.centre[axis], from = source.centre[axis];
    const double along = (to.high - from.high) + (to.low - from.low), gap = std::max(std::abs(along) - across, 0.0);
    touching = touching && gap < finer / 2;
    step[axis] = static_cast<int32_t>(std::clamp(along / finer, -0x1p30, 0x1p30));
    nearest += gap * gap;
    farthest += (std::abs(along) + across) * (std::abs(along) + across);
  }
  const Distances distances{std::sqrt(nearest), std::sqrt(farthest)};
  // Past these bounds a step overflows, or a gap is lost in rounding.
  const bool unresolved =
      target.width == source.width ? distances.farthest > 0x1p29 * finer : distances.nearest < 0x1p-45 * across;
  return {{step[0], step[1], step[2]}, distances, touching || unresolved};
}

}  // namespace fmm
