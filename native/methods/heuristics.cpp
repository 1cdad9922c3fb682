#include "methods/heuristics.hpp"

#include <cmath>

#include "expansions/basis.hpp"
#include "kernels/pair_sum.hpp"
#include "methods/chebyshev_heuristics.hpp"
#include "tree/lists.hpp"

namespace fmm {

namespace {

/// The orders that hold an unlucky hundred targets within 10^-digits on all of the calibration's problems, by dimension
/// and by the number of derivatives of the kernel. In 1-D and 2-D, where terms are cheap, they have one or two to
/// spare.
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
     {6, 10, 12, 15, 26, 35, 59, 71},
     {9, 11, 14, 17, 28, 38, 62, 74}},
};

int orderFor(int dim, int derivatives, double tolerance) {
  const auto& orders = calibratedOrders[dim - 1][derivatives];
  const double digits = std::clamp(-std::log10(tolerance), 1.0, 30.0);
  size_t i = 0;
  while (i + 2 < calibratedDigits.size() && digits > calibratedDigits[i + 1]) ++i;
  const double along = (digits - calibratedDigits[i]) / (calibratedDigits[i + 1] - calibratedDigits[i]);
  return std::min(static_cast<int>(std::ceil(std::lerp(orders[i], orders[i + 1], along) - 1e-6)), maxOrder);
}

/// In nanoseconds on one AVX-512 core. Only their ratios matter.
struct Costs {
  Costs(const Options& options, Counts counts) : dim(options.dim) {
    if (!options.kernel.isHarmonic(dim)) {
      nearPair = dearPairCost(options, counts, false);
      directPair = 1.3 * nearPair;
      box = chebyshevBoxCost(options);
      point = 150 + static_cast<double>(auditProbes(dim)) * 3 * nearPair;
      return;
    }
    const Effort effort = effortFor(options, options.tolerance, false);
    const Quantities quantities = options.quantities(false);
    // Narrower vectors slow the pairs more than the translations.
    const double slowness = activeIsa() == Isa::avx512 ? 1 : activeIsa() == Isa::avx2 ? 2 : 3;
    const auto pairCost = [&](Precision precision) {
      const double steps = static_cast<int>(precision);
      const double kernel = dim == 3                 ? 0.1 + 0.04 * steps
                            : quantities.lowest == 1 ? 0.12 + 0.02 * steps
                                                     : 0.3 + 0.04 * steps;
      const double sums = 0.04 + (dim == 3 ? 0.1 : 0.04) * (quantities.fields() * quantities.charges - 1);
      // A mutual pair feeds two sums, and stands for two of the pairs that are counted here.
      return counts.targetsAreSources ? (kernel + sums) / 2 : kernel + sums / 2;
    };
    nearPair = slowness * pairCost(effort.precision);
    directPair = 1.1 * slowness * pairCost(Precision::full);
    const double terms = effort.order + 1;
    box = dim == 3 ? 1500 + 80 * terms * terms : dim == 2 ? 500 + 3.5 * terms * terms : 200 + 0.3 * terms * terms;
    if (options.kernel.charges > 1) box *= 4;
    point = 32 + 0.1 * termCount(dim, effort.order) + static_cast<double>(auditProbes(dim)) * nearPair;
  }

  /// Where near and far field cost the same, and then up to half as many again: the optimum is flat, and larger leaves
  /// make planning, memory and further inputs cheaper.
  double pointsPerLeaf() const { return (dim == 3 ? 1.5 : 1.35) * std::sqrt(box / (std::pow(3, dim) * nearPair)); }

  int dim;
  double nearPair, directPair;
  /// A leaf's translations, and a source's or target's share of sorting, expanding and auditing.
  double box, point;
};

/// The size of a skeleton for a kernel like log r or 1/r. A product of two oscillating factors doubles it.
double expectedRank(const Options& options) {
  const double digits = 0.5 - std::log10(options.tolerance);
  const Potential potential = options.kernel.potential;
  const double factors = potential == Potential::sinc || potential == Potential::christoffelDarboux ? 1.7 : 1;
  return factors * (options.dim == 1   ? 1.1 * digits + 1
                    : options.dim == 2 ? 3.5 * digits + 2
                                       : 3 * digits * digits + 8);
}

/// In 2-D and 3-D they save a seventh of an apply, but add a third or more to the plan.
bool usesRichSkeletons(const Options& options) { return options.rich.value_or(options.dim == 1); }

LeafRule fixedLeafRule(uint32_t size, uint32_t directLimit) { return {size / 1.7, {size, size}, directLimit}; }

}  // namespace

double aimOf(const Options& options) {
  return options.order > 0 ? std::max(std::pow(5.0, -options.order - 1), 1e-15) : options.tolerance;
}

Precision precisionFor(const Options& options, double tolerance, bool dipoles) {
  const int derivatives = options.quantities(dipoles).kernelOrder();
  Precision precision = options.order > 0 ? Precision::full : Precision::rough;
  while (precision < Precision::full && termError(options.kernel.potential, derivatives, precision) > tolerance / 4) {
    precision = finer(precision);
  }
  return precision;
}

Effort effortFor(const Options& options, double tolerance, bool dipoles) {
  // A Stokeslet is made of the gradients of harmonic sums.
  const int derivatives = options.kernel.charges > 1 ? 1 : options.quantities(dipoles).kernelOrder();
  return {tolerance, options.order > 0 ? options.order : orderFor(options.dim, derivatives, tolerance),
          precisionFor(options, tolerance, dipoles)};
}

std::vector<int> ordersByLevel(const Tree& tree, int order) {
  // A tree without a far field should not wait for operators.
  if (tree.depth() < Lists::firstSeparatedLevel) return std::vector<int>(tree.levels.size(), 1);
  std::vector<int> orders;
  for (int level = 0; level <= tree.depth(); ++level) {
    const size_t boxesSoFar = tree.levels[std::max(level, Lists::firstSeparatedLevel)].end;
    const int extra = 32 * boxesSoFar < tree.boxes.size() ? 3 : 5 * boxesSoFar < tree.boxes.size() ? 1 : 0;
    orders.push_back(std::min(order + extra, maxOrder));
  }
  return orders;
}

LeafRule leafRuleFor(const Options& options, Counts counts) {
  const double balanced = Costs(options, counts).pointsPerLeaf();
  if (const uint32_t size = options.leafSize) {
    return fixedLeafRule(size, std::min(static_cast<uint32_t>(balanced), size / 2));
  }
  // The near field's cost goes with the product of a leaf's sources and targets.
  const double tilt = std::clamp(std::sqrt(counts.sources / counts.targets), 1.0 / 8, 8.0);
  const double capacity = balanced * (options.dim == 1 ? 1.6 : 1.7);
  return {balanced * std::max(tilt, 1 / tilt),
          {static_cast<uint32_t>(capacity * tilt + 1), static_cast<uint32_t>(capacity / tilt + 1)},
          static_cast<uint32_t>(balanced)};
}

bool directIsCheaper(const Options& options, Counts counts) {
  constexpr double overhead = 75'000;
  const double pairs = counts.sources * counts.targets;
  if (pairs < overhead) return true;
  const Costs costs(options, counts);
  const double leaves = std::max(counts.sources, counts.targets) / leafRuleFor(options, counts).ideal;
  const double across = std::max(1.0, std::round(std::pow(leaves, 1.0 / options.dim)));
  // Leaves at the boundary have shorter lists, and where sources are sparse, so have all.
  const double nearShare = std::pow((3 * across - 2) / (across * across), options.dim);
  const double farBoxes = across < 3 ? 0 : std::pow(across - 0.8, options.dim) * std::min(1.0, counts.sources / leaves);
  const double fast = overhead + pairs * nearShare * costs.nearPair + farBoxes * costs.box +
                      (counts.sources + counts.targets) * costs.point;
  return pairs * costs.directPair < fast;
}

double startingTolerance(double tolerance, double effectiveSources, size_t sources) {
  const bool dominated = effectiveSources < std::max(1000.0, static_cast<double>(sources) / 100);
  return dominated ? tolerance / 30 : tolerance;
}

size_t auditProbes(int dim) { return dim == 3 ? 48 : dim == 2 ? 16 : 8; }

LeafRule skeletonLeafRule(const Options& options) {
  // With leaves of n points and skeletons of k, a point takes about 3^dim·n + 6^dim·k²/n numbers.
  double balanced = expectedRank(options) * std::pow(2, options.dim / 2.0);
  // On a line, rich skeletons make neighbours cheap. Fewer boxes also need fewer calls of a script.
  if (usesRichSkeletons(options) && options.dim == 1)
    balanced *= options.kernel.potential == Potential::scripted ? 2.4 : 1.7;
  return fixedLeafRule(
      options.leafSize ? options.leafSize : static_cast<uint32_t>(1.7 * std::clamp(balanced, 12.0, 400.0)), 0);
}

CompressionGoal compressionGoal(const Options& options, double rowSize, int attempt) {
  // Charges may give a smaller potential than random ones do on average, and a hundred targets can be unlucky.
  constexpr double margin = 6;
  // A single charge sees one column of a block. In a kernel that falls steeply, its error can gather at a few targets.
  const double blockMargin = options.kernel.potential == Potential::scripted ? 10 : 2;
  const double thoroughness = std::pow(4, attempt);
  return {options.tolerance * rowSize / margin / thoroughness, options.tolerance / blockMargin / thoroughness,
          expectedRank(options), thoroughness, usesRichSkeletons(options)};
}

bool storingWholeIsCheaper(const Options& options, Counts counts) {
  const double entriesPerPoint = expectedRank(options) * (options.dim == 1 ? 12 : options.dim == 2 ? 25 : 50);
  return counts.sources * counts.targets < entriesPerPoint * (counts.sources + counts.targets);
}

}  // namespace fmm
