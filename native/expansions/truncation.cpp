#include "expansions/truncation.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace fmm {
static double knob(const char* n, double d) { const char* v = std::getenv(n); return v ? atof(v) : d; }

int degreeAtDistance(int dim, int order, double distance) {
  // The error falls as (radius/distance)^degree. The radius is that of the points that dominate it, short of the corner.
  constexpr double closest = 1.5;
  static const double k = knob("RADIUS", 0.8), extra = knob("EXTRA", 0.3);
  const double radius = k * std::sqrt(dim) / 2;
  const double share = std::log(closest / radius) / std::log(std::max(distance, closest) / radius);
  return std::clamp(static_cast<int>(std::ceil((order + 1) * share - 1 + extra)), std::min(order, 3), order);
}

int degreeAtOffset(int dim, int order, Offset offset) {
  double square = 0;
  for (const int step : unpackOffset(offset)) square += step == 0 ? 0 : std::pow(std::abs(step) - 0.5, 2);
  return degreeAtDistance(dim, order, std::sqrt(square));
}

int azimuthalLimit(int degree) { static const double a = knob("AZ", 0.6), b = knob("AZ0", 2); return std::min(degree, static_cast<int>(a * degree + b)); }

}  // namespace fmm
