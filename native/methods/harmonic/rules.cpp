#include "methods/harmonic/rules.hpp"

#include <cmath>

#include "geometry/lists.hpp"
#include "methods/harmonic/exposure.hpp"
#include "methods/harmonic/operators/basis.hpp"
#include "methods/harmonic/operators/truncation.hpp"

namespace fmm {
namespace {

/// The orders that hold the worst sample of 100 targets within 10^-digits on all of the calibration's problems, by
/// dimension and by the number of derivatives of the kernel. In 1-D and 2-D, where terms are cheap, they have one or
/// two to spare. They are fitted to the output of `npm run calibrate`.
constexpr std::array<double, 8> calibratedDigits{1, 2, 3, 4, 6, 8, 12, 14};
constexpr std::array<double, 8> calibratedOrders[3][4] = {
    {{2, 2, 3, 5, 8, 12, 19, 23},
     {3, 5, 7, 8, 12, 16, 23, 27},
     {5, 8, 10, 12, 15, 19, 27, 30},
     {7, 9, 11, 13, 17, 21, 29, 33}},
    {{2, 3, 4, 6, 11, 16, 26, 32},
     {3, 6, 8, 11, 16, 22, 34, 39},
     {7, 9, 12, 15, 21, 27, 39, 44},
     {8, 12, 15, 18, 24, 30, 42, 49}},
    {{2, 4, 6, 9, 15, 24, 47, 58},
     {3, 6, 9, 12, 19, 30, 54, 66},
     {6, 10, 12, 15, 26, 35, 61, 71},
     {9, 11, 14, 17, 28, 41, 70, 78}},
};

/// The correct digits in what a V list adds, at the worst sample of 100 targets. Both corrections to the digits of one
/// translation are fitted to the calibration's errors: the higher the order, the more of them lies at few targets.
double digitsOfVList(int order, int derivatives) {
  double digits = digitsOf({3, order}) - std::clamp(0.3 + 0.036 * order, 0.6, 1.8);
  for (int k = 1; k <= derivatives; ++k) digits -= std::log10(2.5 * (order + 1) / k);
  return digits;
}

}  // namespace

int calibratedOrder(const Options& options, double tolerance, bool dipoles) {
  if (options.order > 0) return options.order;
  const auto& orders = calibratedOrders[options.dim - 1][options.scalarSums(dipoles).derivatives];
  const double digits = std::clamp(-std::log10(tolerance), 1.0, 30.0);
  size_t i = 0;
  while (i + 2 < calibratedDigits.size() && digits > calibratedDigits[i + 1]) ++i;
  const double along = (digits - calibratedDigits[i]) / (calibratedDigits[i + 1] - calibratedDigits[i]);
  return std::min(static_cast<int>(std::ceil(std::lerp(orders[i], orders[i + 1], along) - 1e-6)), maxOrder);
}

FloatUse floatUseFor(const Options& options, const Tree& tree, const Effort& effort) {
  if (effort.needsDoubles) return {};
  // Floats were measured to be off by 1e-7 of the terms that they sum, which should stay well within the tolerance.
  const double trailingShare = effort.aim / 8e-7;
  FloatUse floats{trailingShare >= 1 ? -1 : calibratedOrder(options, trailingShare, false)};
  if (trailingShare < 1 || trailingShare > 8) return floats;
  // The few boxes near the root then add most of a potential's rounding. In a periodic domain, their terms also cancel.
  const size_t few = std::max<size_t>(tree.boxes.size() / 32, tree.domain->cell ? 700 : 0);
  while (floats.firstLevel <= tree.depth() && tree.levels[floats.firstLevel].end < few) ++floats.firstLevel;
  return floats;
}

std::vector<int> ordersByLevel(const Tree& tree, int order) {
  // A tree without a far field should not wait for operators.
  if (tree.depth() < Lists::firstSeparatedLevel) return std::vector<int>(tree.levels.size(), 1);
  std::vector<int> orders;
  for (int level = 0; level <= tree.depth(); ++level) {
    const size_t boxesSoFar = tree.levels[std::max(level, Lists::firstSeparatedLevel)].end;
    // By judgement: extra orders go to at most a 32nd and a fifth of the boxes, so they cost little.
    const int extra = 32 * boxesSoFar < tree.boxes.size() ? 3 : 5 * boxesSoFar < tree.boxes.size() ? 1 : 0;
    orders.push_back(std::min(order + extra, maxOrder));
  }
  return orders;
}

std::vector<int> ordersByShare(const Options& options, const Tree& tree, const LevelShares& shares, bool dipoles) {
  std::vector<int> orders = ordersByLevel(tree, calibratedOrder(options, options.tolerance, dipoles));
  const int highest = options.quantities(dipoles).highest, derivatives = options.scalarSums(dipoles).derivatives;
  // Below this, a second derivative of a dipole's field would be lost whole.
  int order = 3;
  for (int level = tree.depth(); level >= 0; --level) {
    // The squared errors add up, and cost least if each level may spend as much as it has boxes.
    const double boxes = tree.levels[std::max(level, Lists::firstSeparatedLevel)].size();
    const double allowance = 0.8 * boxes / static_cast<double>(tree.boxes.size()) + 0.2 / tree.depth();
    for (int field = 0; field <= highest; ++field) {
      const int power = field + (dipoles ? 1 : 0) - options.kernel.form->homogeneity;
      // The floor is for the W and X lists, and for boxes that the sample has missed.
      const double share = std::max(shares.of(level, power), field == highest ? 0.003 : 0);
      const double digits = -std::log10(options.tolerance * std::sqrt(allowance / share));
      while (options.wanted[field] && order < orders[level] &&
             digitsOfVList(order, derivatives - highest + field) < digits)
        ++order;
    }
    orders[level] = std::min(orders[level], order);
  }
  return orders;
}

std::vector<int> periodicOrders(const Options& options, const Tree& tree, double tolerance, bool dipoles, int order) {
  // A periodic potential has no mean, and all of its boxes have full lists. At the same order, its relative error was
  // measured to be 3 to 4 times that in open space, and mostly owed to the top levels. Derivatives owe theirs to the
  // leaves.
  Options potential = options;
  potential.wanted = {true, false, false};
  std::vector<int> orders = ordersByLevel(tree, order);
  for (int level = 0; level <= tree.depth(); ++level) {
    const size_t boxesSoFar = tree.levels[level].end;
    const double margin = boxesSoFar < 150 ? 6 : boxesSoFar < 700 ? 2.5 : 1;
    orders[level] = std::max({orders[level], order, calibratedOrder(potential, tolerance / margin, dipoles)});
  }
  return orders;
}

double usualAim(const Options& options, const Tree& tree) {
  const bool isSingular = options.kernel.form->homogeneity < 0 || options.quantities(false).highest > 0;
  if (options.order > 0 || !isSingular) return options.tolerance;
  // How many levels hold fewer than a tenth of the targets.
  int sparseLevels = 0;
  for (const Range level : tree.levels) {
    size_t targets = 0;
    for (BoxIndex box = level.begin; box < level.end; ++box) targets += tree.boxes[box].targets.size();
    if (targets > 0 && 10 * targets < tree.boxes[0].targets.size()) ++sparseLevels;
  }
  // Four levels down, the terms of one target outweigh a hundred others. They may cancel by chance, but their errors do
  // not.
  return sparseLevels >= 4 ? options.tolerance / 8 : options.tolerance;
}

double aimForStrongSources(const Options& options, const Tree& tree, const PointSet& sources,
                           const Strengths& strengths) {
  const int order = calibratedOrder(options, options.tolerance, strengths.quantities.dipoles);
  // With one source at any of 80 places, the worst sample had up to 2.3 times the tolerance at the calibrated order.
  // The least margin covers the targets at corners. A source adds to that once it lies beyond nine in ten of its box's
  // points.
  constexpr double leastMargin = 5, usualRadius = 0.66;
  double exposure = 1;
  for (int plane = 0; plane < strengths.inputs * strengths.quantities.strengths(); ++plane)
    exposure =
        std::max(exposure, exposureOf(tree, sources, {strengths.planes[plane], sources.slots()}, order, usualRadius));
  return options.tolerance / std::min(leastMargin * exposure, marginForFewSources);
}

Costs harmonicCosts(const Options& options, Counts counts) {
  const int dim = options.dim, order = calibratedOrder(options, options.tolerance, false);
  const double nearPair = pairCost(options, counts, precisionFor(options, options.tolerance, false), false);
  const double terms = order + 1, sums = options.scalarSums(false).sums;
  // Timed, as a fixed part and one in the square of the order. The costs of a point and of a tree are estimates.
  const double box = dim == 3   ? 1500 + 80 * terms * terms
                     : dim == 2 ? 500 + 3.5 * terms * terms
                                : 200 + 0.3 * terms * terms;
  // Where they serve, floats save 40% of a box. The rotations' tables, as timed with AVX2 at the orders 36
  // and 54. They are cached, so 1 ms is let off.
  const double operators = dim == 3 ? std::max(90 * std::pow(terms, 3) - 1e6, 0.0) : 0;
  return {nearPair, 1.1 * pairCost(options, counts, Precision::full, false),
          slowness().rotations * sums * box * (options.order > 0 || dim == 1 ? 1 : 0.6),
          32 + 0.1 * termCount(dim, order) + static_cast<double>(auditProbes(dim)) * nearPair, 75'000 + operators};
}

}  // namespace fmm
