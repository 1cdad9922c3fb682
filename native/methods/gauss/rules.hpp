// Every tuning rule of the Gauss transform. Like the others, they rest on counts and never on timings.
// The thresholds and counts in this file are chosen by judgement.
#pragma once

#include "methods/gauss/scene.hpp"
#include "plan/costs.hpp"
#include "plan/effort.hpp"

namespace fmm {

/// Below this, expansions gain nothing: rounding is all that is left.
inline constexpr double lowestExpansionAim = 1e-15;

/// A field below this share of the charges around it is in their tail. Above it, the aim's own margin covers it.
inline constexpr double tailShare = 1.0 / 5;

/// The audit's direct sums. Few will do, since all cells have the same error, and the aim allows for tails.
constexpr size_t gaussProbes(int dim) { return dim == 1 ? 8 : 16; }

/// How to sum with a given aim.
struct GaussChoice {
  /// Points that are further apart need not meet.
  double reach;
  /// The level whose boxes are the cells. With no terms, every pair within reach is summed directly.
  int level = 0, terms = 0;
  /// In nanoseconds: a directly summed pair, a point's expansion, a cell's translations, and the whole sum.
  double pairCost = 0, pointCost = 0, cellCost = 0, cost = 0;

  /// Whether the box is expanded, or not, as a whole: a cell, or a leaf that is wider than the cells.
  bool decides(const Box& box) const { return box.level == level || (box.level < level && box.isLeaf()); }

  double costOfExpanding(const Box& box) const {
    const double points = static_cast<double>(box.sources.size()) + box.targets.size();
    // In a wide leaf, each point may have a cell of its own.
    return cellCost * (box.level < level ? points : 1) + pointCost * points;
  }
};

bool gaussIsCheaper(Counts counts);

/// The options' tolerance, or the error to expect from a fixed order.
double gaussAim(const Options& options);

/// A root whose boxes on some level are as wide as the reach, so that a whole number of cells spans it.
Cube gaussRoot(const Options& options, const Domain& domain, double sigma);

LeafCapacity gaussCapacity(int dim);

/// The cheapest way to an error of `aim` times a typical field. An `order` other than 0 fixes the degree.
GaussChoice chooseGauss(Job& job, const Options& options, const GaussScene& scene, double aim, int order);

/// Whether a target in a tail should rather get the accuracy of `wide` like all others, than a direct sum of its own.
bool wideningIsCheaper(const GaussScene& scene, const GaussChoice& wide, const GaussChoice& usual);

}  // namespace fmm
