#include "kernels/pair_sum.hpp"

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

}  // namespace fmm
