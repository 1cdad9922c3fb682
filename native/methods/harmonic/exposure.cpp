#include "methods/harmonic/exposure.hpp"

#include <numeric>

#include "geometry/lists.hpp"

namespace fmm {

double exposureOf(const Tree& tree, const PointSet& sources, std::span<const double> strengths, int order,
                  double radius) {
  const double total = std::transform_reduce(strengths.begin(), strengths.end(), strengths.begin(), 0.0);
  std::vector<double> byLevel(tree.levels.size());
  for (uint32_t slot = 0; slot < strengths.size(); ++slot) {
    // Weaker ones are so many that their errors average out, or add next to nothing.
    const double square = strengths[slot] * strengths[slot];
    if (square <= total / 10'000) continue;
    for (BoxIndex box = 0; !tree.boxes[box].isLeaf();) {
      box = tree.childWith(box, &Box::sources, slot);
      if (tree.boxes[box].level < Lists::firstSeparatedLevel) continue;
      const double offset = squareOfOffset(tree.cubes[box], sources.coordinates.view(), slot, tree.dim);
      byLevel[tree.boxes[box].level] += square / total * std::pow(offset / (radius * radius), order + 1);
    }
  }
  return std::sqrt(std::ranges::max(byLevel));
}

}  // namespace fmm
