#include "methods/laplace/method_rules.hpp"

#include "expansions/any_step.hpp"

namespace fmm {
namespace {

/// The points in a leaf of the default FMM.
double balancedLeaf(Options options, Counts counts) {
  options.leafSize = 0;
  return std::max<double>(leafRuleFor(options, counts, harmonicCosts(options, counts)).directLimit, 1);
}

/// How many times as large as the default FMM's the leaves are at their best.
double leafFactor(const Options& options) {
  if (options.method == Method::treecode || options.method == Method::sweep) return 1.5;
  if (options.translation != TranslationKind::dense) return 1;
  return std::sqrt(1 + methodOrder(options, options.tolerance, false) / 10.0);
}

/// The cells around one, with itself, that are summed directly.
double neighbourhood(const Options& options) { return std::pow(2 * options.separation + 1, options.dim); }

/// The cost of a box's translations, in pairs of points. The best leaf is about 1.4 times the one where the two are
/// equal.
double boxCost(const Options& options, Counts counts) {
  return neighbourhood(options) * std::pow(leafFactor(options) * balancedLeaf(options, counts) / 1.4, 2);
}

/// The same for one translation on a single level.
double transferCost(const Options& options, Counts counts) {
  return boxCost(options, counts) / (neighbourhood(options) * ((1 << options.dim) - 1));
}

}  // namespace

int methodOrder(const Options& options, double tolerance, bool dipoles) {
  const int order = effortFor(options, tolerance, dipoles).order;
  if (options.order > 0) return order;
  // These have no extra terms near the root. Their largest boxes can see a whole cluster as one charge in a corner.
  if (options.method == Method::treecode || options.method == Method::singleLevel) return std::min(order + 1, maxOrder);
  return options.separation == 1 ? order : degreeAtStep({options.dim, order}, {options.separation + 1, 0, 0});
}

LeafRule methodLeafRule(const Options& options, Counts counts) {
  LeafRule rule = leafRuleFor(options, counts, harmonicCosts(options, counts));
  if (options.method == Method::treecode) {
    // So many pairs cost as much as a multipole. Most are evaluated far below the full order.
    const uint32_t limit = (options.dim == 3 ? 4 : 1) * (methodOrder(options, options.tolerance, false) + 1);
    rule.directLimit = options.leafSize > 0 ? std::min(limit, options.leafSize / 2) : limit;
  }
  if (options.leafSize > 0) return rule;

  double factor = leafFactor(options);
  if (options.method == Method::singleLevel) {
    // With m cells, the near field costs neighbourhood·sources·targets/m and the far field transferCost·m².
    const double cells =
        std::cbrt(neighbourhood(options) * counts.sources * counts.targets / (2 * transferCost(options, counts)));
    factor = std::max(counts.sources, counts.targets) / std::max(cells, 1.0) / rule.ideal;
  }
  rule.ideal *= factor;
  for (uint32_t* capacity : {&rule.capacity.sources, &rule.capacity.targets})
    *capacity = static_cast<uint32_t>(std::clamp<double>(*capacity * factor, 4, maxPoints));
  return rule;
}

int uniformDepth(const Options& options, Counts counts, std::span<const GridCensus> census) {
  const bool single = options.method == Method::singleLevel;
  int deepest = static_cast<int>(census.size()) - 1;
  if (single) deepest = std::min(deepest, StepCode(options.dim).deepestLevel());
  if (options.leafSize > 0) return deepest;

  const double box = boxCost(options, counts), transfer = transferCost(options, counts);
  int best = 0;
  double lowest = census[0].pairs, boxes = 0;
  for (int level = Lists::firstSeparatedLevel; level <= deepest; ++level) {
    const GridCensus& grid = census[level];
    boxes += grid.cells;
    // The parents tell better than the cells themselves how many points the neighbours have.
    const double near =
        std::min(census[level - 1].pairs * neighbourhood(options) / (1 << options.dim), census[0].pairs);
    const double cost = near + (single ? transfer * grid.sourceCells * grid.targetCells : box * boxes);
    if (cost < lowest) best = level;
    lowest = std::min(lowest, cost);
  }
  return best;
}

double sweepFitError(const Options& options, double tolerance, bool dipoles) {
  // The error oscillates, so each derivative beyond that of 1/(x - y) makes it larger.
  const int derivatives =
      options.quantities(dipoles).kernelOrder() + (options.kernel.potential == Potential::inverseDistance ? 1 : 0);
  return std::max(tolerance / 12 / std::pow(8, std::max(derivatives - 1, 0)), 1e-18);
}

}  // namespace fmm
