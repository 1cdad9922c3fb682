#include "methods/harmonic/operators/harmonic.hpp"

#include <cmath>
#include <numbers>

namespace fmm {

HarmonicRepresentation::HarmonicRepresentation(Job& job, int dim, std::span<const int> orders, double rootWidth,
                                               int lengthExponent, int separation, FloatUse floats)
    : rootWidth_(rootWidth), lengthExponent_(lengthExponent) {
  for (const int order : orders) {
    const bool isSpeck = std::ldexp(rootWidth, -levels()) < narrowestBoxForFloats;
    tables_.push_back(tablesFor(job, {dim, order, separation},
                                isSpeck || levels() < floats.firstLevel ? order : floats.leadingOrder));
  }
}

size_t HarmonicRepresentation::size(int level) const { return paddedCount(tables(level).dim, tables(level).order); }

double HarmonicRepresentation::flops(int level, Step step) const {
  const M2LTables& m2l = tables(level).m2l[tables(level).headings[step].translation];
  return m2l.leading.flops + m2l.trailing.flops;
}

std::unique_ptr<Operators> HarmonicRepresentation::operators(Quantities quantities,
                                                             const std::shared_ptr<Budget>& budget) const {
  return withActiveIsa([&]<Isa isa>() { return makeHarmonicOperators<isa>(*this, quantities, budget); });
}

double HarmonicRepresentation::logOf(double length) const {
  int exponent = 0;
  const double mantissa = std::frexp(length, &exponent);
  return std::log(mantissa) + (lengthExponent_ + exponent) * std::numbers::ln2;
}

}  // namespace fmm
