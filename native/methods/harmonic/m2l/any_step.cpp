#include "methods/harmonic/m2l/any_step.hpp"

#include "base/cache.hpp"

namespace fmm {

AnyStepTables::AnyStepTables(Job& job, const HarmonicTables& tables)
    : HarmonicTruncation(tables), unitSteps(order + 1), quarterTurn(tables.basis, dim == 3 ? order : 0) {
  for (size_t i = 0; i < lengthClasses; ++i) {
    const double shortest = std::sqrt(std::ldexp(1 + static_cast<double>(i % 4) / 4, static_cast<int>(i / 4)));
    degrees[i] = static_cast<uint8_t>(degreeAtLength(*this, shortest));
  }
  job.forEach(fineClasses, [&](size_t i) {
    const double shortest = std::sqrt(std::ldexp(1 + static_cast<double>(i % 16) / 16, static_cast<int>(i / 16)));
    byGap[i] = static_cast<uint8_t>(degreeAtGap(*this, shortest));
    byLength[i] = static_cast<uint8_t>(degreeBetweenCentres(*this, shortest));
  });
  job.forEach(unitSteps.size(), [&](size_t degree) {
    if (std::ranges::count(degrees, degree) + std::ranges::count(byGap, degree) + std::ranges::count(byLength, degree) >
        0)
      unitSteps[degree] = makeTable(tables, Translation::m2l, {1, 0, 0}, static_cast<int>(degree));
  });
}

std::vector<std::shared_ptr<const AnyStepTables>> AnyStepTables::byLevel(Job& job,
                                                                         const HarmonicRepresentation& harmonics) {
  static auto* const cache = new Cache<std::array<int, 3>, AnyStepTables>(size_t{32} << 20);
  std::vector<std::shared_ptr<const AnyStepTables>> found;
  for (int level = 0; level < harmonics.levels(); ++level) {
    const HarmonicTables& tables = harmonics.tables(level);
    const auto make = [&] { return std::make_shared<const AnyStepTables>(job, tables); };
    // The largest are more than the cache keeps.
    const bool isAsAbove = level > 0 && found.back()->order == tables.order;
    found.push_back(isAsAbove ? found.back() : cache->get({tables.dim, tables.order, tables.separation}, make));
  }
  return found;
}

size_t AnyStepTables::bytes() const {
  size_t total = sizeof(*this) + (quarterTurn.forth.capacity() + quarterTurn.back.capacity()) * sizeof(double);
  for (const TranslationTable& step : unitSteps) total += step.bytes();
  return total;
}

double AnyStepTables::flops(int degree) const {
  const double terms = termCount(dim, degree), turns = dim == 3 ? (4.0 / 3 * (degree + 1) + 6) * terms : 0;
  return unitSteps[degree].flops + 2 * terms + turns;
}

AnyStepRepresentation::AnyStepRepresentation(Job& job, HarmonicRepresentation harmonic, int firstLevel)
    : HarmonicRepresentation(std::move(harmonic)), anyStep_(AnyStepTables::byLevel(job, *this)) {
  beginAt(firstLevel);
}

std::unique_ptr<Translator> AnyStepRepresentation::m2lTranslator(const std::shared_ptr<Budget>& budget) const {
  return withActiveIsa([&]<Isa isa>() { return makeAnyStepTranslator<isa>(*this, budget); });
}

double translateFreely(const FreeLevel& level, std::span<const FreeTransfer> transfers,
                       const std::shared_ptr<Budget>& budget) {
  return withActiveIsa([&]<Isa isa>() { return translateFreelyFor<isa>(level, transfers, budget); });
}

}  // namespace fmm
