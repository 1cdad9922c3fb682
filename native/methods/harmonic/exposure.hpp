// How near the strong sources lie to the corners of their boxes, where a multipole expansion converges slowest.
#pragma once

#include <span>

#include "geometry/tree.hpp"

namespace fmm {

/// The root mean square of (r/radius)^(order + 1), weighted by the squares of the strengths, on the worst level. r is
/// a source's distance from the centre of its box, in the box's widths. Only the strongest sources are looked at.
double exposureOf(const Tree& tree, const PointSet& sources, std::span<const double> strengths, int order,
                  double radius);

}  // namespace fmm
