#include "pairs/p2p.hpp"

#include <cmath>

#include "geometry/cloud.hpp"
#include "pairs/radial_table.hpp"

namespace fmm {

std::unique_ptr<P2P> makeP2P(const P2PSpec& spec, const PairArrays& arrays, const std::shared_ptr<Budget>& budget) {
  return withActiveIsa([&]<Isa isa>() { return makeP2PFor<isa>(spec, arrays, budget); });
}

void addAllPairs(const P2PSpec& spec, const Sources& sources, const Targets& targets,
                 const std::shared_ptr<Budget>& budget) {
  const SourceRun columns({0, sources.count});
  makeP2P(spec, {sources.positions, sources.strengths, targets.positions, targets.fields, 1}, budget)
      ->add({0, targets.count}, {&columns, 1}, sources.count, nullptr);
}

double reachOf(const Kernel& kernel, double threshold, double farthest) {
  if (kernel.table) return kernel.table->function.reach(threshold);
  // A formula is taken to fall steadily, or not to vanish at all.
  double low = std::log2(closestPair), high = std::log2(farthest);
  while (high - low > 1e-3) {
    const double middle = (low + high) / 2, square = std::exp2(2 * middle);
    std::array<double, 2> value{};
    kernel.sample({&square, 1}, value.data());
    (std::hypot(value[0], value[1]) <= threshold ? high : low) = middle;
  }
  return std::exp2(high);
}

}  // namespace fmm
