#include "accuracy/kernel_rows.hpp"

#include "base/norm.hpp"

namespace fmm {
namespace {

/// What a row's entries so far say about their size.
struct RowStatistics {
  /// Leaves the entries less their mean.
  void add(std::span<double> entries) {
    // Chan's rule for merging the spreads of two samples.
    const auto added = static_cast<double>(entries.size());
    const double own = std::reduce(entries.begin(), entries.end()) / added;
    for (double& entry : entries) peak = std::max(peak, std::abs(entry -= own));
    spread.add(normOf(entries));
    spread.add((own - mean) * std::sqrt(count * added / (count + added)));
    mean += (own - mean) * added / (count + added);
    count += added;
  }

  double count = 0, mean = 0, peak = 0;
  Norm spread;
};

}  // namespace

Array<uint32_t> chargedSlots(Job& job, const Strengths& strengths, const PointSet& sources) {
  Array<uint32_t> slots(job.budget());
  for (uint32_t slot = 0; slot < sources.slots(); ++slot) {
    int input = 0;
    while (input < strengths.inputs && strengths.planes[input][slot] == 0) ++input;
    if (input < strengths.inputs) slots.push_back(slot);
  }
  return slots;
}

RowProducts::RowProducts(Job& job, const KernelMatrix& matrix, std::span<const uint32_t> targets,
                         std::span<const uint32_t> sources, ReadPlanes vectors, size_t count)
    : products(job.budget(), count, targets.size()), magnitudes(job.budget(), count, targets.size()) {
  for (size_t v = 0; v < count; ++v) {
    for (Planes* sums : {&products, &magnitudes}) std::fill_n((*sums)[v], targets.size(), 0.0);
  }
  const size_t width = std::min(std::clamp<size_t>((1 << 18) / (targets.size() + 1), 16, 4096), sources.size());
  std::vector<RowStatistics> rows(targets.size());
  Array<double> entries(targets.size() * width, job.budget()), charges(count * width, job.budget());

  job.progress().beginStage(sources.size());
  for (size_t first = 0; first < sources.size(); first += width) {
    const auto columns = sources.subspan(first, std::min(width, sources.size() - first));
    const EntryBlock block{targets, columns, entries.data(), columns.size(), 1};
    job.progress().advance(columns.size());
    matrix.fill({&block, 1});
    for (size_t v = 0; v < count; ++v)
      std::ranges::transform(columns, &charges[v * width], [&](uint32_t slot) { return vectors[v][slot]; });
    job.forEachBlock(targets.size(), 1 + pointsPerTask / width, [&](Range some) {
      for (size_t i = some.begin; i < some.end; ++i) {
        const std::span row(&block.at(i, 0), columns.size());
        for (size_t v = 0; v < count; ++v) {
          const double* const own = &charges[v * width];
          products[v][i] += std::transform_reduce(row.begin(), row.end(), own, 0.0);
          magnitudes[v][i] += std::transform_reduce(row.begin(), row.end(), own, 0.0, std::plus(),
                                                    [](double entry, double q) { return std::abs(entry * q); });
        }
        rows[i].add(row);
      }
    });
  }

  for (const RowStatistics& row : rows) {
    const double spread = row.spread.value(), peakShare = spread > 0 ? row.peak / spread : 0;
    norms.push_back(std::hypot(spread, row.mean * std::sqrt(row.count)));
    spreads.push_back(spread * std::sqrt(std::max(0.0, 1 - peakShare * peakShare)));
  }
}

RowProducts KernelRows::multiply(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const {
  const auto count = static_cast<size_t>(strengths.inputs);
  return {job, matrix_, slots, chargedSlots(job, strengths, sources_), strengths.planes, count};
}

Planes KernelRows::fields(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const {
  return multiply(job, strengths, slots).products;
}

Planes KernelRows::rounding(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const {
  Planes rounding = multiply(job, strengths, slots).magnitudes;
  for (size_t plane = 0; plane < rounding.planes(); ++plane) {
    for (double& size : std::span(rounding[plane], slots.size())) size *= unitRoundoff;
  }
  return rounding;
}

}  // namespace fmm
