// Factors that name no origin are estimates by judgement. Those for leaves and costs affect only the time.
#include "methods/harmonic/variant_rules.hpp"

#include "geometry/lists.hpp"
#include "methods/harmonic/operators/truncation.hpp"

namespace fmm {

/// How many times as large as the default FMM's the leaves are at their best.
double VariantRules::leafFactor() const {
  if (options_.method == Method::treecode || options_.method == Method::sweep) return 1.5;
  return tuning_.m2l == M2LKind::dense ? std::sqrt(1 + order(options_.tolerance, false) / 10.0) : 1;
}

/// The cells around one, with itself, that are summed directly.
double VariantRules::neighbourhood() const { return std::pow(2 * tuning_.separation + 1, options_.dim); }

/// The cost of a box's translations, in pairs of points. The best leaf is about 1.4 times the one where the two are
/// equal, as in leafRuleFor().
double VariantRules::boxCost() const {
  Options untuned = options_;
  untuned.leafSize = 0;
  const double leaf = std::max<double>(leafRuleFor(untuned, counts_, harmonicCosts(untuned, counts_)).directLimit, 1);
  return neighbourhood() * std::pow(leafFactor() * leaf / 1.4, 2);
}

/// The same for one M2L on a single level.
double VariantRules::m2lCost() const { return boxCost() / (neighbourhood() * ((1 << options_.dim) - 1)); }

int VariantRules::order(double tolerance, bool dipoles) const {
  const int usual = calibratedOrder(options_, tolerance, dipoles);
  if (options_.order > 0) return usual;
  // These have no extra terms near the root. Their largest boxes can see a whole cluster as one charge in a corner.
  if (options_.method == Method::treecode || options_.method == Method::singleLevel)
    return std::min(usual + 1, maxOrder);
  return tuning_.separation == 1 ? usual : degreeAtStep({options_.dim, usual}, {tuning_.separation + 1, 0, 0});
}

LeafRule VariantRules::leafRule(bool isPeriodic) const {
  LeafRule rule = leafRuleFor(options_, counts_, harmonicCosts(options_, counts_));
  if (options_.method == Method::treecode) {
    // So many pairs cost as much as an M2P. Most are evaluated far below the full order.
    const uint32_t limit = (options_.dim == 3 ? 4 : 1) * (order(options_.tolerance, false) + 1);
    rule.directLimit = options_.leafSize > 0 ? std::min(limit, options_.leafSize / 2) : limit;
  }
  if (options_.leafSize > 0) return rule;

  double factor = leafFactor();
  if (isPeriodic) {
    // The leaves near the faces also meet images, which costs them more in translations than in pairs. An estimate.
    const double across = std::pow(std::max(counts_.sources, counts_.targets) / rule.ideal, 1.0 / options_.dim);
    factor = 1 + 1 / std::max(across, 1.0);
  }
  if (options_.method == Method::singleLevel) {
    // With m cells, the near field costs neighbourhood·sources·targets/m and the far field m2lCost·m².
    const double cells = std::cbrt(neighbourhood() * counts_.sources * counts_.targets / (2 * m2lCost()));
    factor = std::max(counts_.sources, counts_.targets) / std::max(cells, 1.0) / rule.ideal;
  }
  rule.ideal *= factor;
  // A split in 3-D leaves eighths, which cost more in translations than they save. Timed on Plummer's sphere.
  if (options_.dim == 3 && options_.method != Method::treecode && options_.method != Method::singleLevel) factor *= 1.3;
  for (uint32_t* capacity : {&rule.capacity.sources, &rule.capacity.targets})
    *capacity = static_cast<uint32_t>(std::clamp<double>(*capacity * factor, 4, maxPoints));
  return rule;
}

int VariantRules::uniformDepth(std::span<const GridCensus> census) const {
  const bool single = options_.method == Method::singleLevel;
  int deepest = static_cast<int>(census.size()) - 1;
  // A grid of fewer than 2^30 cells, whose steps all have a length class.
  if (single) deepest = std::min(deepest, 30 / options_.dim - 1);
  if (options_.leafSize > 0) return deepest;

  const double box = boxCost(), m2l = m2lCost();
  int best = 0;
  double lowest = census[0].pairs, boxes = 0;
  for (int level = Lists::firstSeparatedLevel; level <= deepest; ++level) {
    const GridCensus& grid = census[level];
    boxes += grid.cells;
    // The parents tell better than the cells themselves how many points the neighbours have.
    const double near = std::min(census[level - 1].pairs * neighbourhood() / (1 << options_.dim), census[0].pairs);
    const double cost = near + (single ? m2l * grid.sourceCells * grid.targetCells : box * boxes);
    if (cost < lowest) best = level;
    lowest = std::min(lowest, cost);
  }
  return best;
}

double sweepFitError(const Options& options, double tolerance, bool dipoles) {
  // The error oscillates, so each derivative beyond that of 1/(x - y) makes it larger. Both margins are by
  // judgement, and err towards more virtual charges.
  const int derivatives = options.quantities(dipoles).kernelOrder() + *options.kernel.description->derivativeOfLog;
  return std::max(tolerance / 12 / std::pow(8, std::max(derivatives - 1, 0)), 1e-18);
}

}  // namespace fmm
