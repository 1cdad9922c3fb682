#include "accuracy/stored_rows.hpp"

#include "base/sampling.hpp"

namespace fmm {
namespace {

template <class Term>
double sumRow(const double* row, const double* charges, size_t count, Term term) {
  constexpr size_t width = 8;
  double total = 0;
  // In blocks, so that the sum rounds no worse than the result that it judges.
  for (size_t block = 0; block < count; block += 1024) {
    double sums[width]{};
    const size_t end = std::min(block + 1024, count), whole = block + (end - block) / width * width;
    for (size_t first = block; first < whole; first += width) {
      for (size_t lane = 0; lane < width; ++lane) sums[lane] += term(row[first + lane] * charges[first + lane]);
    }
    for (size_t j = whole; j < end; ++j) sums[0] += term(row[j] * charges[j]);
    total += std::reduce(sums, sums + width);
  }
  return total;
}

}  // namespace

StoredRows::StoredRows(Job& job, const Points& points, const KernelMatrix& matrix, std::vector<uint32_t> targets)
    : targets_(std::move(targets)), rows_(job.budget(), targets_.size(), points.sources.slots()) {
  const Array<uint32_t> sources = everySlot(job, points.sources);
  const EntryBlock block{targets_, sources, rows_[0], rows_.view().stride, 1};
  matrix.fill({&block, 1});
}

template <class Term>
Planes StoredRows::sum(Job& job, const Strengths& strengths, std::span<const uint32_t> slots, Term term) const {
  const size_t count = slots.size(), sources = rows_.points(), products = strengths.inputs * count;
  Planes sums(job.budget(), strengths.inputs, count);
  job.forEachBlock(products, sources > pointsPerTask ? 1 : products, [&](Range some) {
    for (size_t i = some.begin; i < some.end; ++i) {
      const double* const row = rows_[std::ranges::find(targets_, slots[i % count]) - targets_.begin()];
      sums[i / count][i % count] = sumRow(row, strengths.planes[i / count], sources, term);
    }
  });
  return sums;
}

Planes StoredRows::fields(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const {
  return sum(job, strengths, slots, [](double term) { return term; });
}

Planes StoredRows::rounding(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const {
  return sum(job, strengths, slots, [](double term) { return unitRoundoff * std::abs(term); });
}

bool StoredRows::agreesWith(const KernelMatrix& matrix) const {
  constexpr size_t spread = 32;
  std::vector<double> entries(targets_.size() * (spread + 1));
  std::vector<uint32_t> sources(entries.size());
  std::vector<EntryBlock> blocks;
  for (size_t i = 0; i < targets_.size(); ++i) {
    const std::span row(rows_[i], rows_.points());
    const auto own = std::span(sources).subspan(i * (spread + 1), spread + 1);
    for (size_t j = 0; j < spread; ++j) own[j] = sampleIndex(j, spread, row.size(), i);
    // Of a narrow kernel, all the others may be 0.
    own.back() = std::ranges::max_element(row, {}, [](double x) { return std::abs(x); }) - row.begin();
    blocks.push_back({{&targets_[i], 1}, own, &entries[i * own.size()], 0, 1});
  }
  matrix.fill(blocks);
  for (size_t k = 0; k < entries.size(); ++k) {
    if (entries[k] != rows_[k / (spread + 1)][sources[k]]) return false;
  }
  return true;
}

}  // namespace fmm
