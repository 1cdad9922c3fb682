// The way in: from the caller's charges and dipoles to planes in the engine's order and units.
#pragma once

#include "geometry/point_set.hpp"
#include "plan/effort.hpp"

namespace fmm {

/// Fills the planes of each part of the input in turn. A pile's slot gets the sum over its points. The caller's
/// strengths are 2^exponent times the engine's.
void loadStrengths(Job& job, const PointSet& sources, const Input& input, Quantities quantities, int exponent,
                   int lengthExponent, WritePlanes planes);

}  // namespace fmm
