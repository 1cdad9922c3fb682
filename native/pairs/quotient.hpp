// The entries of a kernel (f(x)·g(y) - g(x)·f(y))/(x - y) on a line. They need f and g once for each point.
#pragma once

#include "pairs/kernel_matrix.hpp"

namespace fmm {

struct QuotientFactors {
  static constexpr size_t pointsAtOnce = 32;

  double f, g;
  /// Closer than this to the point, the numerator cancels.
  double reach;
  /// The limit at y = x.
  double diagonal;
};

/// A product of two oscillating factors needs about this many times the skeleton of log r.
inline constexpr double quotientRankFactor = 1.7;

/// `tabulate(x, count, factors)` handles up to `pointsAtOnce` points, and `close(x, y)` the pairs within reach.
template <class Tabulate, class Close>
Formula quotient(Job& job, const CallerPoints& targets, const CallerPoints& sources, Tabulate tabulate, Close close) {
  const auto tableOf = [&](const CallerPoints& points) {
    auto table = std::make_shared<Array<QuotientFactors>>(points.size(), job.budget());
    job.progress().expectStages(1);
    job.progress().beginStage(points.size());
    job.forEachBlock(points.size(), QuotientFactors::pointsAtOnce, [&](Range block) {
      tabulate(points[block.begin].data(), block.size(), &(*table)[block.begin]);
      job.progress().advance(block.size());
    });
    return table;
  };
  const auto ofSources = tableOf(sources), ofTargets = &targets == &sources ? ofSources : tableOf(targets);
  return entryByEntry([&targets, &sources, ofSources, ofTargets, close](uint32_t target, uint32_t source) {
    const double x = targets[target][0], y = sources[source][0];
    const QuotientFactors &atX = (*ofTargets)[target], &atY = (*ofSources)[source];
    if (x == y) return atX.diagonal;
    return std::abs(x - y) < std::max(atX.reach, atY.reach) ? close(x, y) : (atX.f * atY.g - atX.g * atY.f) / (x - y);
  });
}

}  // namespace fmm
