// The tuning rules of the FMM with harmonic expansions. `npm run calibrate` measures the errors behind the orders.
#pragma once

#include "accuracy/reference.hpp"
#include "methods/harmonic/level_shares.hpp"
#include "methods/harmonic/operators/harmonic.hpp"
#include "plan/costs.hpp"
#include "plan/effort.hpp"

namespace fmm {

/// The order with which harmonic expansions reach `tolerance`, unless the options fix it.
int calibratedOrder(const Options& options, double tolerance, bool dipoles);

/// Which terms of M2L take floats.
FloatUse floatUseFor(const Options& options, const Tree& tree, const Effort& effort);

/// The order on each level. The few boxes near the root add most of the error and little of the cost.
std::vector<int> ordersByLevel(const Tree& tree, int order);

/// The same, but no higher than each level's share of the field calls for. It counts on errors that average out over
/// many sources.
std::vector<int> ordersByShare(const Options& options, const Tree& tree, const LevelShares& shares, bool dipoles);

/// The same in a periodic domain, where every level has a far field. `order` is that for open space.
std::vector<int> periodicOrders(const Options& options, const Tree& tree, double tolerance, bool dipoles, int order);

/// What to aim at where no source dominates. It is the tolerance, unless a few targets lie far deeper than the others.
double usualAim(const Options& options, const Tree& tree);

/// What to aim at in 3-D where a few sources dominate, and the targets are the sources.
double aimForStrongSources(const Options& options, const Tree& tree, const PointSet& sources,
                           const Strengths& strengths);

Costs harmonicCosts(const Options& options, Counts counts);

}  // namespace fmm
