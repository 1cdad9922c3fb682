// Numbers that name no other origin are estimates and margins chosen by judgement. Those on errors err towards
// accuracy. Those on costs decide between M2L and P2P, or size the leaves, and so affect only the time.
#include "methods/chebyshev/rules.hpp"

#include <cmath>

#include "methods/chebyshev/operators/tensor.hpp"

namespace fmm {
namespace {

/// Measured on 1/r and its kin: the rank and the terms of an average M2L operator, for the degree of the nearest.
double typicalRank(int dim, double degree) {
  return dim == 3 ? 0.35 * std::pow(degree + 1, 2) : dim == 2 ? 1.3 * degree + 2 : 0.6 * degree + 2;
}

double typicalFlops(int dim, int components, double degree) {
  const double terms = dim == 3   ? 0.25 * std::pow(degree + 1, 3)
                       : dim == 2 ? 0.6 * std::pow(degree + 1, 2)
                                  : degree + 1;
  return 2 * (1 + components) * terms * typicalRank(dim, degree);
}

/// Fitted to the times, with AVX2, of M2L operators of Yukawa, Helmholtz and radial kernels from degree 5 to 25: the
/// factorisations take one more power of the rank than an M2L translation.
double costOfFinding(int dim, int components, double degree) {
  const double perFlop = components * (30 + 0.8 * typicalRank(dim, degree));
  return slowness().products * ((dim == 1 ? 2e4 : 1.5e5) + perFlop * typicalFlops(dim, components, degree));
}

/// Beyond its degree, the series of an analytic kernel gains half a digit with each term, down to rounding. That of a
/// kink gains ever less.
bool convergesSlowly(std::span<const double> spectrum, size_t degree) {
  // In pairs, since every other coefficient may vanish.
  const auto sizeAt = [&](size_t k) { return spectrum[k] + spectrum[k + 1]; };
  return sizeAt(degree + 6) > std::max(sizeAt(degree) / 50, 1e-13 * std::ranges::max(spectrum));
}

double usualDegree(const Options& options) {
  const double digits = -std::log10(options.tolerance) + 0.5 * options.scalarSums(false).derivatives;
  return options.order > 0 ? options.order : 1.3 * digits + 0.5;
}

double usualPairCost(const Options& options, Counts counts, bool dipoles) {
  return pairCost(options, counts, precisionFor(options, options.tolerance, dipoles), dipoles);
}

}  // namespace

ChebyshevGoal::ChebyshevGoal(const Options& options, Counts counts, double aim, bool dipoles, FieldSizes sizes)
    : options_(options),
      sums_(options.scalarSums(dipoles)),
      counts_(counts),
      aim_(options.order > 0 ? aimOf(options) : aim),
      pairCost_(usualPairCost(options, counts, dipoles) / sums_.sums),
      dipoles_(dipoles),
      sizes_(sizes) {}

double ChebyshevGoal::negligibleEntry() const {
  // A kernel's slope can be far larger than its value. It fades so fast that a wide margin costs little.
  return aim_ * sizes_[0] / counts_.sources / (10 * std::pow(100, quantities().highest) * (dipoles_ ? 1e6 : 1));
}

M2LGoal ChebyshevGoal::forPair(const BoxPair& pair, double sourcesPerTarget) const {
  // An entry may be off by a share of itself, or of the whole field, since errors of random sign add up as squares.
  // The margin is wide enough that ordinary charges seldom fail their audit, which would double the time.
  constexpr double margin = 0.1;
  const auto [size, change] = pair.farSizes();
  const std::array<double, 4> local{size, change, change / 3, change / 6};
  // A recipe's own derivatives are those of a wave, each over its wavenumber.
  const int highest = quantities().highest, own = sums_.scalar.highest - highest;
  const double perWave = std::abs(options_.kernel.wavenumber()) * pair.width;
  // Each derivative, in box widths, magnifies an error of high degree.
  const double steepening = 2 - std::log10(aim_);
  double error = infinity;
  for (int field = 0; field <= highest; ++field) {
    const double ofField = sizes_[field] / std::sqrt(3 * std::max(std::min(sourcesPerTarget, mostSources_), 1.0));
    for (int k = field; k <= field + (dipoles_ ? 1 : 0); ++k) {
      for (int waves = 0; waves <= own; ++waves) {
        const double share = ofField * std::pow(pair.width, k) * std::pow(perWave, waves);
        error = std::min(error, std::max(margin * aim_ / std::pow(steepening, k + waves), 1e-16) *
                                    std::max(share, local[k + waves]));
      }
    }
  }
  // A power of two, so that similar jobs find their M2L operators in the cache.
  return {error > 1e-300 ? std::ldexp(1.0, std::ilogb(error)) : 1e-300, options_.order};
}

bool ChebyshevGoal::insistsOn(const BoxPair& pair) const { return options_.leafSize > 0 && pair.shape[0] <= 3; }

bool ChebyshevGoal::couldRepay(const BoxPair& pair, double pointPairs) const {
  return insistsOn(pair) || pointPairs * pairCost_ > (options_.dim == 3 ? 1e5 : 1e4);
}

bool ChebyshevGoal::repays(const BoxPair& pair, std::span<const double> spectrum, int degree, uint64_t boxPairs,
                           double pointPairs) const {
  if (insistsOn(pair) && degree <= usualDegree(options_) + 4) return true;
  const double transfers = static_cast<double>(boxPairs) * typicalFlops(options_.dim, pair.components, degree);
  // Later applies get it for free, so it has two to repay the finding.
  const double cost = costOfFinding(options_.dim, pair.components, degree) / 2 + productCost(transfers, 0);
  // Across a kink the rank is far above the typical one, and the search often fails.
  return (convergesSlowly(spectrum, degree) ? 40 : 1) * cost < pointPairs * pairCost_;
}

bool ChebyshevGoal::beatsPairs(const M2LOperator& m2l, double pointPairs) const {
  return options_.leafSize > 0 ||
         productCost(m2l.flops(), 0.25 * static_cast<double>(m2l.span)) < pointPairs * pairCost_;
}

bool wantsTightRoot(const Kernel& kernel, double diameter) {
  return isManyWavesWide(std::abs(kernel.wavenumber().real()), diameter);
}

std::optional<LeafRule> leafRuleWithin(double reach, const LeafRule& rule, const Options& options, const Tree& tree) {
  // The share of a leaf's points that would lie in one as wide as the reach, on average over the points.
  double share = 0;
  for (BoxIndex b = 0; b < tree.boxes.size(); ++b) {
    if (tree.boxes[b].isLeaf())
      share += tree.boxes[b].targets.size() * std::pow(std::min(1.1 * reach / tree.cubes[b].width, 1.0), tree.dim);
  }
  // Smaller leaves than this cost more in lists than they save in pairs.
  constexpr double fewest = 20;
  const double scale = std::max(share / tree.boxes[0].targets.size(), fewest / rule.ideal);
  if (options.leafSize > 0 || scale > 0.6) return std::nullopt;
  const auto scaled = [&](uint32_t capacity) { return static_cast<uint32_t>(scale * capacity + 1); };
  return LeafRule{scale * rule.ideal, {scaled(rule.capacity.sources), scaled(rule.capacity.targets)}, 0, rule.root};
}

Costs chebyshevCosts(const Options& options, Counts counts) {
  const double degree = usualDegree(options);
  // The length of a full V list.
  const double transfers = std::pow(6, options.dim) - std::pow(3, options.dim);

  const Recipe sums = options.scalarSums(false);
  // From this tolerance on, nearly all operators hold floats.
  const double share = options.order == 0 && options.tolerance >= 1e-5 ? 0.55 : 1;
  const double flops = share * typicalFlops(options.dim, sums.scalar.components(), degree);
  const double pair = usualPairCost(options, counts, false),
               box = sums.sums * (slowness().products * 400 + transfers * productCost(flops, 40));
  // The overhead is a share of finding the M2L operators.
  return {pair, 1.3 * pair, box, 150 + 3 * static_cast<double>(auditProbes(options.dim)) * pair, 3e5 + 200 * box};
}

}  // namespace fmm
