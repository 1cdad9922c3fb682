#pragma once

#include <array>

namespace fmm {

enum class TreeKind { adaptive, uniform, kd };
inline constexpr std::array treeNames{"adaptive", "uniform", "kd"};

enum class M2LKind { automatic, dense, rotation, planeWave };
inline constexpr std::array m2lNames{"auto", "dense", "rotation", "plane-wave"};

/// What a caller may choose among the methods with harmonic expansions.
struct HarmonicTuning {
  /// The fewest boxes between two that meet by M2L.
  int separation = 1;
  TreeKind tree = TreeKind::adaptive;
  M2LKind m2l = M2LKind::automatic;
};

}  // namespace fmm
