#include "plan/costs.hpp"

#include <cmath>

#include "ewald/ewald_sum.hpp"

namespace fmm {

/// With AVX2, the same core takes twice as long for pairs and for products. The figure for rotations is that
/// with which the leaves get their best size, as timed on a million points. The baseline was timed against AVX2, by the
/// near field's time for a pair and the downward pass's for a flop: 3.5, 2.2 and 2.1 times as long. NEON has its two
/// lanes, and has not been timed.
Slowness slowness() {
  if (activeIsa() == Isa::avx512) return {1, 1, 1};
  return activeIsa() == Isa::avx2 ? Slowness{2, 1.6, 2} : Slowness{7, 3.5, 4.2};
}

double pairCost(const Options& options, Counts counts, Precision precision, bool dipoles) {
  const auto [factors, products] = options.kernel.form->cost(options.quantities(dipoles), precision);
  return slowness().pairs * (counts.targetsAreSources ? (factors + products) / 2 : factors + products / 2);
}

double costOfExactEwaldSum(const Kernel& kernel, const UnitCell& cell, Quantities quantities, Counts counts) {
  return slowness().pairs *
         splitOfEwaldSum(kernel, cell, quantities, 1, counts.sources, counts.targets, exactEwaldError).cost;
}

LeafRule fixedLeafRule(uint32_t size, uint32_t directLimit) { return {size / 1.7, {size, size}, directLimit}; }

LeafRule leafRuleFor(const Options& options, Counts counts, const Costs& costs) {
  // Where near and far field cost the same, and then up to half as many again: the optimum is flat, and larger leaves
  // make planning, memory and further inputs cheaper.
  const double balanced =
      (options.dim == 3 ? 1.5 : 1.35) * std::sqrt(costs.box / (std::pow(3, options.dim) * costs.nearPair));
  if (const uint32_t size = options.leafSize) {
    return fixedLeafRule(size, std::min(static_cast<uint32_t>(balanced), size / 2));
  }
  // The near field's cost goes with the product of a leaf's sources and targets.
  // The limit on the tilt is by judgement. So is the capacity, which lets leaves vary around the ideal unsplit.
  const double tilt = std::clamp(std::sqrt(counts.sources / counts.targets), 1.0 / 8, 8.0);
  const double capacity = balanced * (options.dim == 1 ? 1.6 : 1.7);
  return {balanced * std::max(tilt, 1 / tilt),
          {static_cast<uint32_t>(capacity * tilt + 1), static_cast<uint32_t>(capacity / tilt + 1)},
          static_cast<uint32_t>(balanced)};
}

double treeCost(const Options& options, Counts counts, const Costs& costs) {
  const double leaves = std::max(counts.sources, counts.targets) / leafRuleFor(options, counts, costs).ideal;
  const double across = std::max(1.0, std::round(std::pow(leaves, 1.0 / options.dim)));
  // Leaves at the boundary have shorter lists, and where sources are sparse, so have all. Along an axis, n leaves
  // have 3n - 2 near pairs. The 0.8 is an estimate.
  const double nearShare = std::pow((3 * across - 2) / (across * across), options.dim);
  const double farBoxes = across < 3 ? 0 : std::pow(across - 0.8, options.dim) * std::min(1.0, counts.sources / leaves);
  return costs.overhead + counts.sources * counts.targets * nearShare * costs.nearPair + farBoxes * costs.box +
         (counts.sources + counts.targets) * costs.point;
}

bool directIsCheaper(const Options& options, Counts counts, const Costs& costs) {
  const double pairs = counts.sources * counts.targets;
  // Even at a nanosecond each, so few pairs cost no more than the least overhead of a tree.
  return pairs < 75'000 || pairs * costs.directPair < treeCost(options, counts, costs);
}

}  // namespace fmm
