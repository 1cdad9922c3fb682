#include "chebyshev/chebyshev.hpp"

namespace fmm {

/// Crossings can be far larger than the expansions, so a task takes all the boxes that it can do in some 30 ms.
size_t ChebyshevRepresentation::boxesPerTask(int level) const {
  double flops = 0;
  for (const auto& crossing : levels[level].crossings) flops += 12 * crossing->flops();
  return std::max(Representation::boxesPerTask(level), static_cast<size_t>(std::min(2e9 / (flops + 1), 64.0)));
}

std::unique_ptr<Expander> ChebyshevRepresentation::expander(const FieldArrays& arrays,
                                                            const std::shared_ptr<Budget>& budget) const {
  return withActiveIsa([&]<Isa isa>() { return makeChebyshevExpander<isa>(*this, arrays, budget); });
}

}  // namespace fmm
