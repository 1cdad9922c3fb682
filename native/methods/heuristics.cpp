#include "methods/heuristics.hpp"

#include <cmath>
#include <cstdlib>

#include "expansions/basis.hpp"
#include "kernels/pair_sum.hpp"

namespace fmm {
static double knob(const char* n, double d) { const char* v = std::getenv(n); return v ? atof(v) : d; }

Effort effortFor(const Options& options, double tolerance, bool dipoles) {
  const int derivatives = options.quantities(dipoles).kernelOrder();
  const double digits = -std::log10(tolerance);
  const double order = options.dim == 3 ? 2.9 * digits - 3 + 2 * derivatives : options.dim == 2 ? 2.9 * digits - 2 + 2 * derivatives : 2.1 * digits - 2 + 2 * derivatives;
  Effort effort{std::clamp(static_cast<int>(std::ceil(knob("ORDER", order))), 2 + derivatives, maxOrder), Precision::rough};
  while (effort.precision < Precision::full && termError(options.kernel.potential, derivatives, effort.precision) > tolerance / 4) {
    effort.precision = finer(effort.precision);
  }
  return options.order > 0 ? Effort{options.order, Precision::full} : effort;
}

std::vector<int> ordersByLevel(const Options& options, const Tree& tree, int order) {
  std::vector<int> orders;
  for (const Range level : tree.levels) {
    const double share = static_cast<double>(level.end) / static_cast<double>(tree.boxes.size());
    const int extra = share < 1.0 / 32 ? knob("X2", 3) : share < 1.0 / 5 ? knob("X1", 1) : 0;
    orders.push_back(std::min(order + extra, maxOrder));
  }
  (void)options;
  return orders;
}

LeafRule leafRuleFor(const Options& options, size_t sources, size_t targets) {
  const int order = effortFor(options, options.tolerance, false).order;
  const double ideal = knob("LEAF", options.dim == 3 ? 6 * order : 20);
  const auto cap = static_cast<uint32_t>(ideal * knob("CAP", 2));
  (void)sources; (void)targets;
  const auto direct = static_cast<uint32_t>(ideal * knob("DIRECT", 1));
  if (options.leafSize) return {options.leafSize / 2.0, {options.leafSize, options.leafSize}, std::min(direct, options.leafSize / 2)};
  return {ideal, {cap, cap}, direct};
}

bool directIsCheaper(const Options&, size_t sources, size_t targets, bool) { return sources * targets < 1500 * (sources + targets); }

size_t auditProbes(int dim) { return dim == 3 ? 48 : dim == 2 ? 16 : 8; }

}  // namespace fmm
