#pragma once

#include <optional>

#include "plan/problem.hpp"

namespace fmm {

/// What a caller may choose in the skeleton method.
struct SkeletonTuning {
  /// Whether the skeletons also serve between neighbouring leaves.
  std::optional<bool> rich;
};

struct SkeletonOptions : Options, SkeletonTuning {};

}  // namespace fmm
