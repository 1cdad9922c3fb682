// Random points, and direct sums in extended precision that share no code with the engine.
#pragma once

#include <random>

#include "base/job.hpp"
#include "engine/catalogue.hpp"
#include "geometry/cube.hpp"

namespace fmm::test {

/// Sources with strengths, and targets with room for their fields. The kernel is 1/r in 3-D and log r below.
struct Scene {
  Scene(Quantities quantities, const Cube& sourceBox, size_t sourceCount, const Cube& targetBox, size_t targetCount);

  Range allSources() const { return {0, static_cast<uint32_t>(sources.points())}; }
  Range allTargets() const { return {0, static_cast<uint32_t>(targets.points())}; }

  Sources sourceRun() const { return {sources.view(), strengths.view(), allSources().end}; }
  Targets targetRun() { return {targets.view(), fields.view(), allTargets().end}; }

  /// The largest error in `fields`, over the sum of the magnitudes of that target's terms. Then clears `fields`.
  double takeError();

  Job job{1, 0};
  Quantities quantities;
  Planes sources, strengths, targets, fields;
};

inline Kernel laplaceIn(int dim) { return kernelNamed(dim == 3 ? "coulomb" : "log", dim); }

inline Cube cubeAt(std::array<double, 3> centre, double width) {
  return {{{{centre[0], 0}, {centre[1], 0}, {centre[2], 0}}}, width};
}

/// Every combination that the engine offers in that dimension.
std::vector<Quantities> allQuantities(int dim);

}  // namespace fmm::test
