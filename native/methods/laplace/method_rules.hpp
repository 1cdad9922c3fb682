// The tuning rules of the methods and tunings beside the default FMM. They start from its rules in orders.hpp.
#pragma once

#include "methods/laplace/orders.hpp"
#include "tree/uniform_tree.hpp"

namespace fmm {

/// The order of harmonic expansions that reaches `tolerance`, unless the options fix it.
int methodOrder(const Options& options, double tolerance, bool dipoles);

LeafRule methodLeafRule(const Options& options, Counts counts);

/// The level of a uniform tree's leaves, or of the single-level grid: the cheapest, unless the options fix a leaf size.
int uniformDepth(const Options& options, Counts counts, std::span<const GridCensus> census);

/// The relative error of one fit of virtual charges with which a sweep reaches `tolerance`.
double sweepFitError(const Options& options, double tolerance, bool dipoles);

}  // namespace fmm
