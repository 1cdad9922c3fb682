// What a job tells about itself.
#pragma once

#include <cstdint>

#include "base/stopwatch.hpp"
#include "passes/interactions.hpp"

namespace fmm {

enum class Method { automatic, direct, fmm, treecode, singleLevel, skeleton, gauss, sweep };
inline constexpr std::array methodNames{"auto",         "direct",   "fmm",   "treecode",
                                        "single-level", "skeleton", "gauss", "sweep"};

struct Report {
  void addTranslations(std::span<const M2LCount> counts, const Representation& representation) {
    for (const auto [level, step, count] : counts) {
      translations += count;
      translationFlops += static_cast<double>(count) * representation.flops(level, step);
    }
  }

  Method method = Method::direct;
  int order = 0;
  size_t boxes = 0, leaves = 0, depth = 0, leafSize = 0;
  uint64_t pairs = 0, translations = 0;
  double translationFlops = 0;
  /// An estimate of the worst field's relative error. A plan's is that of its table or its compression.
  double error = 0;
  /// That of the effort behind a result.
  double aim = 0;
  /// Whether the kernel's own noise has kept the sum from its aim.
  bool isAtNoise = false;
};

}  // namespace fmm
