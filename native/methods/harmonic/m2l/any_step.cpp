#include "methods/harmonic/m2l/any_step.hpp"

namespace fmm {

AnyStepRepresentation::AnyStepRepresentation(Job& job, HarmonicRepresentation harmonic, int firstLevel)
    : HarmonicRepresentation(std::move(harmonic)),
      firstLevel_(firstLevel),
      degrees_(tables(0).order + 1),
      unitSteps_(degrees_.size()),
      quarterTurn_(tables(0).basis, tables(0).dim == 3 ? tables(0).order : 0) {
  std::vector<bool> needed(unitSteps_.size());
  for (int level = 0; level < levels(); ++level) {
    const HarmonicTruncation& truncation = tables(level);
    if (level > 0 && truncation == tables(level - 1)) continue;
    for (size_t i = 0; i < lengthClasses; ++i) {
      const double shortest = std::sqrt(std::ldexp(1 + static_cast<double>(i % 4) / 4, static_cast<int>(i / 4)));
      const int degree = degreeAtLength(truncation, shortest);
      degrees_[truncation.order][i] = static_cast<uint8_t>(degree);
      needed[degree] = true;
    }
  }
  job.forEach(needed.size(), [&](size_t degree) {
    if (needed[degree])
      unitSteps_[degree] = makeTable(tables(0), Translation::m2l, {1, 0, 0}, static_cast<int>(degree));
  });
}

double AnyStepRepresentation::flops(int level, Step step) const {
  const int dim = tables(level).dim, degree = degrees(level)[lengthClassOf(step.squaredLength())];
  const double terms = termCount(dim, degree), turns = dim == 3 ? (4.0 / 3 * (degree + 1) + 6) * terms : 0;
  return unitStep(degree).flops + 2 * terms + turns;
}

std::unique_ptr<Translator> AnyStepRepresentation::m2lTranslator(const std::shared_ptr<Budget>& budget) const {
  return withActiveIsa([&]<Isa isa>() { return makeAnyStepTranslator<isa>(*this, budget); });
}

}  // namespace fmm
