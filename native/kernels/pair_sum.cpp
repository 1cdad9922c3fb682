#include "kernels/pair_sum.hpp"

#include <cmath>

#include "kernels/radial_table.hpp"
#include "tree/cloud.hpp"

namespace fmm {

std::unique_ptr<PairSum> makePairSum(const PairSumSpec& spec, const PairArrays& arrays,
                                     const std::shared_ptr<Budget>& budget) {
  return withActiveIsa([&]<Isa isa>() { return makePairSumFor<isa>(spec, arrays, budget); });
}

double termError(Potential potential, int kernelOrder, Precision precision) {
  return withActiveIsa([&]<Isa isa>() { return termErrorFor<isa>(potential, kernelOrder, precision); });
}

void samplePotential(const ScaledPotential& potential, std::span<const double> squares, double* values) {
  withActiveIsa([&]<Isa isa>() { samplePotentialFor<isa>(potential, squares, values); });
}

double reachOf(const ScaledPotential& potential, double threshold) {
  if (potential.table) return potential.table->function.reach(threshold);
  // The built-in kernels fall steadily.
  double low = std::log2(closestPair), high = 4;
  while (high - low > 1e-3) {
    const double middle = (low + high) / 2, square = std::exp2(2 * middle);
    std::array<double, 2> value{};
    samplePotential(potential, {&square, 1}, value.data());
    (std::hypot(value[0], value[1]) <= threshold ? high : low) = middle;
  }
  return std::exp2(high);
}

}  // namespace fmm
