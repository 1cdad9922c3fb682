#include "methods/laplace/orders.hpp"

#include <cmath>

#include "base/isa.hpp"
#include "expansions/basis.hpp"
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
     {6, 10, 12, 15, 26, 35, 61, 71},
     {9, 11, 14, 17, 28, 41, 70, 78}},
};

int orderFor(int dim, int derivatives, double tolerance) {
  const auto& orders = calibratedOrders[dim - 1][derivatives];
  const double digits = std::clamp(-std::log10(tolerance), 1.0, 30.0);
  size_t i = 0;
  while (i + 2 < calibratedDigits.size() && digits > calibratedDigits[i + 1]) ++i;
  const double along = (digits - calibratedDigits[i]) / (calibratedDigits[i + 1] - calibratedDigits[i]);
  return std::min(static_cast<int>(std::ceil(std::lerp(orders[i], orders[i + 1], along) - 1e-6)), maxOrder);
}

}  // namespace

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

Costs harmonicCosts(const Options& options, Counts counts) {
  const int dim = options.dim;
  const Effort effort = effortFor(options, options.tolerance, false);
  const Quantities quantities = options.quantities(false);
  // Narrower vectors slow the pairs more than the translations.
  const double slowness = activeIsa() == Isa::avx512 ? 1 : activeIsa() == Isa::avx2 ? 2 : 3;
  const auto pairAt = [&](Precision precision) {
    const double steps = static_cast<int>(precision);
    const double kernel = dim == 3                 ? 0.1 + 0.04 * steps
                          : quantities.lowest == 1 ? 0.12 + 0.02 * steps
                                                   : 0.3 + 0.04 * steps;
    const double sums = 0.04 + (dim == 3 ? 0.1 : 0.04) * (quantities.fields() * quantities.charges - 1);
    return slowness * pairCost(counts, kernel, sums);
  };
  const double nearPair = pairAt(effort.precision), terms = effort.order + 1;
  const double box = dim == 3   ? 1500 + 80 * terms * terms
                     : dim == 2 ? 500 + 3.5 * terms * terms
                                : 200 + 0.3 * terms * terms;
  // The rotations' tables, as timed at the orders 36 and 54. They are cached, so the first millisecond is let off.
  const double operators = dim == 3 ? std::max(90 * std::pow(terms, 3) - 1e6, 0.0) : 0;
  return {nearPair, 1.1 * pairAt(Precision::full), options.kernel.charges > 1 ? 4 * box : box,
          32 + 0.1 * termCount(dim, effort.order) + static_cast<double>(auditProbes(dim)) * nearPair,
          75'000 + operators};
}

}  // namespace fmm
