// The decisions that rest on all points, all strengths or all probes together. Every part of a sum must come to the
// same ones, so this is where parts that lie in several processes would have to agree.
#pragma once

#include "plan/plan.hpp"

namespace fmm {

// For a plan: the unit of length, and the root.

/// Throws Failure::outOfRange if two points are too close for it.
Domain domainOf(Job& job, const Setting& setting);
Cube rootFor(const Domain& domain, const Setting& setting, const LeafRule& rule);

// For an input: the unit of strength, and the effort to start with.

/// The engine works with strengths of at most 1. The caller's are 2^exponent times those.
int strengthExponent(const Input& input, int lengthExponent);
Spread spreadOf(Job& job, ReadPlanes strengths, int planes, size_t sources);
/// `aim` is that of Input, and `needsDoubles` that of Effort.
Effort startingEffort(const Plan& plan, const Summation& sum, Spread spread, double aim, bool needsDoubles);

// For a result: whether it stands, and what to try next.

/// The most that an audit may find.
double allowedError(const Options& options, FieldShape shape);
/// Whether a result with that estimate of its error needs a second opinion.
bool isDoubtful(const Plan& plan, FieldShape shape, double error);
/// After a sum whose error was `excess` times too large, and had `stalled` if it was hardly better than the one before.
std::optional<Effort> nextEffort(const Plan& plan, const Effort& failed, double excess, bool stalled, bool dipoles);

}  // namespace fmm
