#include "methods/skeleton/operators/box_compression.hpp"

#include <limits>
#include <numeric>

#include "base/norm.hpp"
#include "methods/skeleton/operators/residuals.hpp"

namespace fmm {
namespace {

/// Below this share of a block's norm, its entries are rounding noise, which no rank would capture.
constexpr double noiseShare = 3 * std::numeric_limits<double>::epsilon();
/// A fit is always worse on points that it has not seen.
constexpr double checkAllowance = 2;

/// Such a miss is seldom a matter of too few proxies.
constexpr double suspiciousMiss = 30;

}  // namespace

BoxCompression::BoxCompression(Job& job, const Skeletons& own, Range candidates, Proxies proxies, size_t proxyCount,
                               Truncation allowed)
    : job_(job),
      own_(own),
      candidates_(candidates),
      proxies_(std::move(proxies)),
      allowed_(allowed),
      entries_(job.budget()) {
  proxies_.limit(2 * proxyCount + size_t{8} * candidates.size() + 128);
  proxies_.draw(proxyCount);
  proxies_.draw(proxyCount / 3);
}

EntryBlock BoxCompression::missingEntries() {
  const size_t width = candidates_.size(), known = entries_.size();
  entries_.resize(proxies_.slots().size() * width);
  const auto fresh = proxies_.slots().subspan(known / width),
             own = std::span(own_.slots).subspan(candidates_.begin, width);
  if (own_.side == &Box::sources) return {fresh, own, entries_.data() + known, width, 1};
  return {own, fresh, entries_.data() + known, 1, width};
}

MatrixView BoxCompression::weighted(size_t firstDraw, size_t lastDraw, Array<double>& storage) const {
  std::vector<double> rowWeights;
  proxies_.weigh(firstDraw, lastDraw, rowWeights);
  const size_t rows = rowWeights.size(), columns = candidates_.size();
  storage.resize(rows * columns);
  const MatrixView matrix{storage.data(), rows, columns, rows};
  const double* entries = entries_.data() + proxies_.startOf(firstDraw) * columns;
  for (size_t j = 0; j < columns; ++j) {
    const double weight = scales_[j];
    for (size_t i = 0; i < rows; ++i) matrix(i, j) = entries[i * columns + j] * rowWeights[i] * weight;
  }
  return matrix;
}

/// A weak column may get a strong charge, so each should be as accurate for its size as the strongest.
void BoxCompression::levelColumns(MatrixView matrix) {
  constexpr double largestBoost = 1e6;
  std::vector<double> sizes(matrix.cols);
  for (size_t j = 0; j < matrix.cols; ++j) sizes[j] = normOf({matrix.column(j), matrix.rows}) / scales_[j];
  const double usual = normOf(sizes) / std::sqrt(static_cast<double>(sizes.size()));
  for (size_t j = 0; j < matrix.cols; ++j) {
    if (sizes[j] == 0 || sizes[j] > usual / 4) continue;
    const double boost = std::min(usual / 4 / sizes[j], largestBoost);
    scales_[j] *= boost;
    for (double& entry : std::span(matrix.column(j), matrix.rows)) entry *= boost;
  }
}

void BoxCompression::advance() {
  const size_t check = proxies_.draws() - 1, count = candidates_.size();
  Array<double> storage(job_.budget());
  scales_.assign(own_.weights.begin() + candidates_.begin, own_.weights.begin() + candidates_.end);
  const MatrixView known = weighted(0, check, storage);
  levelColumns(known);
  const double size = normOf(storage);
  const double allowed = std::max(std::min(allowed_.absolute, allowed_.relative * size), noiseShare * size);
  Interpolative decomposition = interpolativeDecomposition(job_, known, {allowed});
  const MatrixView fresh = weighted(check, check + 1, storage);
  const double miss = subtractInterpolant(job_, fresh, decomposition);
  if (miss <= checkAllowance * allowed) return accept(std::move(decomposition));
  if (miss > suspiciousMiss * allowed) noteSuspect(fresh, decomposition);
  if (proxies_.slots().size() < 8 * count + 64) return proxies_.draw(proxies_.slots().size() / 2);
  // No sample seems to tell about the next. Keeping every candidate is right for any kernel.
  gaveUp_ = true;
  decomposition.rank = count;
  decomposition.coefficients.clear();
  accept(std::move(decomposition));
}

void BoxCompression::noteSuspect(MatrixView residuals, const Interpolative& id) {
  const std::vector<double> misses = rowNorms(residuals, id);
  const auto row = static_cast<size_t>(std::ranges::max_element(misses) - misses.begin());
  const uint32_t proxy = proxies_.slots()[proxies_.startOf(proxies_.draws() - 1) + row],
                 candidate = own_.slots[candidates_.begin + oddColumn(residuals, row, id)];
  suspect_ = own_.side == &Box::sources ? Entry{proxy, candidate} : Entry{candidate, proxy};
}

void BoxCompression::accept(Interpolative id) {
  const auto weightAt = [&](size_t place) { return own_.weights[candidates_.begin + id.order[place]]; };
  std::vector<double> squares(id.rank, 1);
  for (size_t j = id.rank; j < candidates_.size(); ++j) {
    for (size_t i = 0; i < id.rank; ++i) {
      double& coefficient = id.coefficients[(j - id.rank) * id.rank + i];
      coefficient *= scales_[id.order[i]] / scales_[id.order[j]];
      const double share = coefficient * weightAt(j) / weightAt(i);
      squares[i] += share * share;
    }
  }
  // A point of the skeleton now also carries its share of the others' charges.
  for (size_t i = 0; i < id.rank; ++i) weights_.push_back(weightAt(i) * std::sqrt(squares[i]));
  result_ = std::move(id);
  entries_ = Array<double>(job_.budget());
}

}  // namespace fmm
