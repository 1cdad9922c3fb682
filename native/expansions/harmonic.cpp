#include "expansions/harmonic.hpp"

#include <cmath>
#include <numbers>

namespace fmm {

HarmonicRepresentation::HarmonicRepresentation(Job& job, int dim, std::span<const int> orders, double rootWidth,
                                               int lengthExponent, int separation)
    : rootWidth_(rootWidth), lengthExponent_(lengthExponent) {
  for (const int order : orders) operators_.push_back(operatorsFor(job, {dim, order, separation}));
}

size_t HarmonicRepresentation::size(int level) const {
  return paddedCount(operators(level).dim, operators(level).order);
}

double HarmonicRepresentation::flops(int level, Offset offset) const {
  return operators(level).across[operators(level).headings[offset].translation].flops;
}

std::unique_ptr<Expander> HarmonicRepresentation::expander(const FieldArrays& arrays,
                                                           const std::shared_ptr<Budget>& budget) const {
  return withActiveIsa([&]<Isa isa>() { return makeHarmonicExpander<isa>(*this, arrays, budget); });
}

double HarmonicRepresentation::logOf(double length) const {
  int exponent = 0;
  const double mantissa = std::frexp(length, &exponent);
  return std::log(mantissa) + (lengthExponent_ + exponent) * std::numbers::ln2;
}

}  // namespace fmm
