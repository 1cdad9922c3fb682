// The one cost model. It prices pairs and translations for every method, sizes the leaves, and chooses between a tree
// and a direct sum. Like every tuning rule, it rests on counts and never on timings, so that results repeat.
// Its unit is a nanosecond of one core of an AMD EPYC (Zen 5, AVX-512), on which its figures were timed.
#pragma once

#include "geometry/domain.hpp"
#include "geometry/tree.hpp"
#include "plan/problem.hpp"

namespace fmm {

struct Counts {
  double sources, targets;
  bool targetsAreSources;
};

struct LeafRule {
  /// The number of points that balances near and far field, for the larger of the two sets.
  double ideal;
  LeafCapacity capacity;
  /// Up to this many points, a direct sum is cheaper than M2P or P2L.
  uint32_t directLimit;
  RootStyle root{};
};

/// How many times as long as with AVX-512 each kind of work takes with the instruction set in use.
struct Slowness {
  /// P2P, the rotations of harmonic expansions, and dense matrix products.
  double pairs, rotations, products;
};
Slowness slowness();

/// Of one pair of a source and a target. A mutual pair feeds two sums, and stands for two pairs.
double pairCost(const Options& options, Counts counts, Precision precision, bool dipoles);

/// Of small matrix products with so many operations, and so much other work with AVX-512. The rate is timed.
inline double productCost(double flops, double overhead) { return slowness().products * (overhead + flops / 75); }

/// Of the periodic sum that is good to rounding.
double costOfExactEwaldSum(const Kernel& kernel, const UnitCell& cell, Quantities quantities, Counts counts);

/// What a method with a tree costs.
struct Costs {
  double nearPair, directPair;
  /// A leaf's translations, and a source's or target's share of sorting, expanding and auditing.
  double box, point;
  /// What a tree costs before its first point.
  double overhead;
};

LeafRule fixedLeafRule(uint32_t size, uint32_t directLimit);
LeafRule leafRuleFor(const Options& options, Counts counts, const Costs& costs);

/// Of one sum with a tree, in open space.
double treeCost(const Options& options, Counts counts, const Costs& costs);
bool directIsCheaper(const Options& options, Counts counts, const Costs& costs);

}  // namespace fmm
