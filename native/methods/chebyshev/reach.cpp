#include "methods/chebyshev/reach.hpp"

#include <map>

#include "geometry/walk.hpp"

namespace fmm {

Reach::Reach(Job& job, const Kernel& kernel, double negligible, const Tree& tree, ReadPlanes strengths, size_t planes,
             bool mutual)
    : ofBox_(job.budget()), mutual_(mutual) {
  const auto strongestIn = [&](BoxIndex leaf) {
    const Range sources = tree.boxes[leaf].sources;
    double strongest = 0;
    for (size_t plane = 0; plane < planes; ++plane) {
      for (const double strength : std::span(strengths[plane] + sources.begin, sources.size()))
        strongest = std::max(strongest, std::abs(strength));
    }
    return strongest;
  };
  ofBox_ = foldTree<double>(job, tree, strongestIn, [](double& own, double child) { own = std::max(own, child); });
  // By the power of two above the strongest.
  std::map<int, double> known;
  for (double& value : ofBox_) {
    if (value == 0) {
      value = -1;
      continue;
    }
    const int exponent = std::ilogb(value) + 1;
    if (!known.contains(exponent)) known[exponent] = reachOf(kernel, std::ldexp(negligible, -exponent));
    value = known[exponent];
  }
}

}  // namespace fmm
