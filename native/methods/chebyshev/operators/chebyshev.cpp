#include "methods/chebyshev/operators/chebyshev.hpp"

namespace fmm {

/// M2L operators can be far larger than the expansions, so a task takes all the boxes that it can do in some 30 ms.
size_t ChebyshevRepresentation::boxesPerTask(int level) const {
  double flops = 0;
  for (const auto& m2l : levels[level].m2l) flops += 12 * m2l->flops();
  return std::max(Representation::boxesPerTask(level), static_cast<size_t>(std::min(2e9 / (flops + 1), 64.0)));
}

std::unique_ptr<Operators> ChebyshevRepresentation::operators(Quantities quantities,
                                                              const std::shared_ptr<Budget>& budget) const {
  return withActiveIsa([&]<Isa isa>() { return makeChebyshevOperators<isa>(*this, quantities, budget); });
}

}  // namespace fmm
