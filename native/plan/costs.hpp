// The cost model that sizes the leaves, and chooses between a tree and a direct sum. Like every tuning rule, it rests
// on counts and never on timings, so that results repeat.
#pragma once

#include "plan/problem.hpp"
#include "tree/root.hpp"
#include "tree/tree.hpp"

namespace fmm {

struct Counts {
  double sources, targets;
  bool targetsAreSources;
};

struct LeafRule {
  /// The number of points that balances near and far field, for the larger of the two sets.
  double ideal;
  LeafCapacity capacity;
  /// Up to this many points, a direct sum is cheaper than an expansion at the other box's points.
  uint32_t directLimit;
  RootStyle root{};
};

/// In nanoseconds on one AVX-512 core. Only their ratios matter.
struct Costs {
  double nearPair, directPair;
  /// A leaf's translations, and a source's or target's share of sorting, expanding and auditing.
  double box, point;
  /// What a tree costs before its first point.
  double overhead;
};

/// The cost of a pair from those of its kernel and its sums. A mutual pair feeds two sums, and stands for two pairs.
inline double pairCost(Counts counts, double kernel, double sums) {
  return counts.targetsAreSources ? (kernel + sums) / 2 : kernel + sums / 2;
}

LeafRule fixedLeafRule(uint32_t size, uint32_t directLimit);
LeafRule leafRuleFor(const Options& options, Counts counts, const Costs& costs);

bool directIsCheaper(const Options& options, Counts counts, const Costs& costs);

}  // namespace fmm
