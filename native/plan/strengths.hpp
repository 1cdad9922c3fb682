// The way in: from the caller's charges and dipoles to planes in the engine's order and units.
#pragma once

#include "plan/effort.hpp"
#include "tree/point_set.hpp"

namespace fmm {

/// The engine works with strengths of at most 1. The caller's are 2^exponent times those.
int strengthExponent(const Input& input, int lengthExponent);

/// Fills the planes of each part of the input in turn. A pile's slot gets the sum over its points.
void loadStrengths(Job& job, const PointSet& sources, const Input& input, Quantities quantities, int lengthExponent,
                   WritePlanes planes);

Spread spreadOf(Job& job, ReadPlanes strengths, int planes, size_t sources);

}  // namespace fmm
