#pragma once

#include "geometry/hulls.hpp"
#include "geometry/walk.hpp"

namespace fmm {

/// The points of a Gauss transform, in the engine's units.
struct GaussScene {
  const Tree& tree;
  const Points& points;
  Hulls hulls;
  double sigma;
  bool gradient;

  double widthOn(int level) const { return std::ldexp(tree.cubes[0].width, -level); }
};

/// A count of points.
struct Crowd {
  /// In either direction.
  double pairsWith(const Box& box) const {
    return static_cast<double>(sources) * box.targets.size() + static_cast<double>(targets) * box.sources.size();
  }

  uint32_t sources, targets;
};

/// The points in the boxes of `level`, or leaves above it, that are within reach of a box. It stops early once
/// `isEnough(crowd)` holds.
template <class IsEnough>
Crowd crowdAround(const GaussScene& scene, BoxIndex centre, double reach, int level, IsEnough isEnough) {
  const Hulls& hulls = scene.hulls;
  Crowd crowd{};
  walkTree(scene.tree, [&](BoxIndex other) {
    if (isEnough(crowd)) return false;
    const Box& box = scene.tree.boxes[other];
    const bool sends = squareOfGap(hulls.ofSources(other), hulls.ofTargets(centre)) <= reach * reach;
    const bool receives = scene.points.targetsAreSources()
                              ? sends
                              : squareOfGap(hulls.ofTargets(other), hulls.ofSources(centre)) <= reach * reach;
    if (!box.isLeaf() && box.level < level) return sends || receives;
    if (sends) crowd.sources += box.sources.size();
    if (receives) crowd.targets += box.targets.size();
    return false;
  });
  return crowd;
}

}  // namespace fmm
