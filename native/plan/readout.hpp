// The way out: from the engine's planes to the fields that the caller asked for.
#pragma once

#include "geometry/point_set.hpp"
#include "plan/problem.hpp"

namespace fmm {

/// For an input of one part, or of a real and an imaginary one.
Readout readoutOf(const Options& options, int parts);

/// Has the results' fresh pages mapped while the next loop computes.
void prefaultSoon(Job& job, std::span<const Output> outputs);

/// Writes the results in the caller's order and units. Throws Failure::outOfRange if one is not finite.
void writeOutput(Job& job, const Options& options, const PointSet& targets, const Readout& readout,
                 int strengthExponent, ReadPlanes fields, Output& output);

}  // namespace fmm
