// Ranks, leaf factors and entries per point are estimates by judgement. Margins that name no origin are by judgement
// too, and err towards a finer compression, since a failed audit costs a whole new one.
#include "methods/skeleton/rules.hpp"

#include <cmath>

namespace fmm {
namespace {

/// The size of a skeleton.
double expectedRank(const SkeletonOptions& options, double tolerance) {
  const double digits = 0.5 - std::log10(tolerance);
  return options.kernel.description->entries->rankFactor * (options.dim == 1   ? 1.1 * digits + 1
                                                            : options.dim == 2 ? 3.5 * digits + 2
                                                                               : 3 * digits * digits + 8);
}

/// In 2-D and 3-D they save a seventh of an apply, but add a third or more to the plan.
bool usesRichSkeletons(const SkeletonOptions& options) { return options.rich.value_or(options.dim == 1); }

}  // namespace

LeafRule skeletonLeafRule(const SkeletonOptions& options) {
  // With leaves of n points and skeletons of k, a point takes about 3^dim·n + 6^dim·k²/n numbers, which is least
  // at n = k·2^(dim/2).
  double balanced = expectedRank(options, options.tolerance) * std::pow(2, options.dim / 2.0);
  // On a line, rich skeletons make neighbours cheap. Fewer boxes also need fewer calls of a script.
  if (usesRichSkeletons(options) && options.dim == 1) balanced *= options.kernel.isScripted() ? 2.4 : 1.7;
  return fixedLeafRule(
      options.leafSize ? options.leafSize : static_cast<uint32_t>(1.7 * std::clamp(balanced, 12.0, 400.0)), 0);
}

CompressionGoal compressionGoal(const SkeletonOptions& options, double tolerance, double rowSize, int attempt) {
  // Charges may give a smaller potential than random ones do on average, and so may a sample of 100 targets.
  constexpr double margin = 6;
  // A single charge sees one column of a block. In a kernel that falls steeply, its error can gather at a few targets.
  const double blockMargin = options.kernel.isScripted() ? 10 : 2;
  const double thoroughness = std::pow(4, attempt);
  return {tolerance * rowSize / margin / thoroughness, tolerance / blockMargin / thoroughness,
          expectedRank(options, tolerance), thoroughness, usesRichSkeletons(options)};
}

SearchGoal searchGoal(const SkeletonOptions& options, double tolerance, double entrySize, size_t seenRank,
                      int attempt) {
  // The errors of the pivots, of their thinning and of the skeletons add up over the levels. Under random rough
  // kernels, the worst single charge was off by about 30 times this share.
  const double share = tolerance / 64 / std::pow(4, attempt);
  // A function that takes the sine of a large argument loses several digits. Noise that matters to the caller's own
  // tolerance is never passed over: such blocks are stored.
  const double noiseCeiling = std::min(options.tolerance / 10, 1e-11);
  // Beyond this rank no leaf of at most 1.7·400 points compresses, and the examinations would only be slow.
  constexpr double highestRank = 300;
  const auto rank = static_cast<size_t>(std::min(expectedRank(options, tolerance), highestRank));
  // The audit's grid has 24 entries a point. The search must find what that has met, so it is finer, and gets finer
  // yet.
  const double gridEntriesPerPoint = 64 * std::pow(6, attempt);
  return {{share * entrySize, share, noiseCeiling},
          std::max(rank, seenRank),
          gridEntriesPerPoint,
          usesRichSkeletons(options)};
}

double acceptableError(const SkeletonOptions& options, double tolerance) {
  // The smallest tolerance that a caller may ask for. Below it, more attempts would only chase rounding errors.
  constexpr double roundingLevel = 1e-14;
  return std::max(tolerance, std::min(options.tolerance, roundingLevel));
}

bool storingWholeIsCheaper(const SkeletonOptions& options, Counts counts) {
  const double entriesPerPoint = expectedRank(options, options.tolerance) * (options.dim == 1   ? 12
                                                                             : options.dim == 2 ? 25
                                                                                                : 50);
  return counts.sources * counts.targets < entriesPerPoint * (counts.sources + counts.targets);
}

}  // namespace fmm
