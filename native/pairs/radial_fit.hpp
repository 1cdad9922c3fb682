#pragma once

#include "pairs/radial_function.hpp"

namespace fmm {

/// The function's values at distances in the engine's units.
void askScript(Job& job, Script& script, int lengthExponent, std::span<const double> distances,
               std::span<double> values);

/// Pieces that cover the range of the sampling, in no order. Charges may cancel, so they are good to the function's own
/// rounding whatever the tolerance, unless it has dozens of kinks and the sampling is not exact.
Array<RadialFunction::Piece> fitPieces(Job& job, Script& script, const Sampling& sampling);

RadialFunction::Piece gapBetween(double low, double high);

}  // namespace fmm
