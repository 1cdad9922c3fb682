#include "methods/skeleton/witness_rows.hpp"

#include "plan/probes.hpp"
#include "skeleton/probe_rows.hpp"

namespace fmm {
namespace {

constexpr size_t keptRows = 4;

struct RowSums {
  double value = 0, magnitudes = 0;
};

RowSums sumRow(const double* row, const double* charges, size_t count) {
  constexpr size_t width = 8;
  RowSums total;
  // In blocks, so that the sums round no worse than the result that they judge.
  for (size_t block = 0; block < count; block += 1024) {
    double values[width]{}, magnitudes[width]{};
    const size_t end = std::min(block + 1024, count), whole = block + (end - block) / width * width;
    const auto add = [&](size_t lane, size_t j) {
      values[lane] += row[j] * charges[j];
      magnitudes[lane] += std::abs(row[j] * charges[j]);
    };
    for (size_t first = block; first < whole; first += width) {
      for (size_t lane = 0; lane < width; ++lane) add(lane, first + lane);
    }
    for (size_t j = whole; j < end; ++j) add(0, j);
    total.value += std::reduce(values, values + width);
    total.magnitudes += std::reduce(magnitudes, magnitudes + width);
  }
  return total;
}

}  // namespace

WitnessRows::WitnessRows(Job& job, const Points& points, const KernelMatrix& matrix)
    : targets_(typicalSlots(points.targets(), keptRows, 7)),
      hundred_(typicalSlots(points.targets(), 100, 8)),
      rows_(job.budget(), targets_.size(), points.sources.slots()) {
  const Array<uint32_t> sources = everySlot(job, points.sources);
  const EntryBlock block{targets_, sources, rows_[0], rows_.view().stride, 1};
  matrix.fill({&block, 1});
}

double WitnessRows::errorOf(Job& job, ReadPlanes charges, ReadPlanes potentials, size_t parts) const {
  const size_t count = targets_.size(), sources = rows_.points();
  std::vector<RowSums> sums(parts * count);
  job.forEachBlock(sums.size(), sources > pointsPerTask ? 1 : sums.size(), [&](Range some) {
    for (size_t i = some.begin; i < some.end; ++i) sums[i] = sumRow(rows_[i % count], charges[i / count], sources);
  });

  Norm field;
  for (size_t part = 0; part < parts; ++part) {
    for (const uint32_t slot : hundred_) field.add(potentials[part][slot]);
  }
  const double typical = field.value() / std::sqrt(static_cast<double>(hundred_.size()));

  Norm estimate;
  for (size_t i = 0; i < sums.size(); ++i) {
    const double miss = std::abs(potentials[i / count][targets_[i % count]] - sums[i].value);
    // Terms of random sign add up to this, or more. A field well below it cancels by design.
    const double bySigns = sums[i].magnitudes / std::sqrt(static_cast<double>(sources));
    const double size = std::max({typical, std::abs(sums[i].value), bySigns});
    if (miss > 0) estimate.add(miss / (typical < bySigns / 10 ? sums[i].magnitudes : size));
  }
  return estimate.value() / std::sqrt(static_cast<double>(count));
}

}  // namespace fmm
