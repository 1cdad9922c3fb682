#include "methods/skeleton/operators/levelled_block.hpp"

#include <limits>

#include "base/norm.hpp"
#include "linalg/pivoted_qr.hpp"
#include "methods/skeleton/operators/residuals.hpp"

namespace fmm {
namespace {

/// The noise of a correctly rounded entry, and of the few operations of a decomposition.
constexpr double leastNoise = 2 * std::numeric_limits<double>::epsilon();
/// Weaker lines come so close to underflow that their products with coefficients lose digits.
constexpr double weakestLine = 1e-270;
/// Coefficients take on the ratio of two scales, and their products with charges must not overflow. A target's scale
/// multiplies no charge, and only has to be finite.
constexpr double largestBoost = 1e100, largestTargetBoost = 1e300;

double rootOf(size_t count) { return std::sqrt(static_cast<double>(count)); }

}  // namespace

LevelledBlock::LevelledBlock(Job& job, MatrixView entries, EntryTolerance tolerance)
    : job_(job),
      values_(entries.rows * entries.cols, 0.0, job.budget()),
      rowScales_(entries.rows, 1.0),
      columnScales_(entries.cols, 1.0) {
  if (values_.empty()) return;
  std::vector<double> row(columns()), sizes(rows()), spreads(rows());
  for (size_t i = 0; i < rows(); ++i) {
    for (size_t j = 0; j < columns(); ++j) row[j] = entries(i, j);
    // The mean of a few subnormal entries must not round to zero.
    const double norm = normOf(row);
    sizes[i] = std::max(norm / rootOf(columns()), std::min(norm, std::numeric_limits<double>::min()));
    const double mean = std::reduce(row.begin(), row.end()) / static_cast<double>(columns());
    for (double& entry : row) entry -= mean;
    spreads[i] = normOf(row) / rootOf(columns());
  }
  const double size = std::max(normOf(sizes) / rootOf(rows()), std::min(normOf(sizes), weakestLine));
  if (size == 0) return;
  allowed_ = std::max(tolerance.absolute, tolerance.relative * normOf(spreads) / rootOf(rows()));
  noise_ = leastNoise * size;
  mostNoise_ = tolerance.noiseCeiling * size;

  // No line needs to be more accurate than the absolute bound.
  const double enough = tolerance.absolute > 0 ? std::max(allowed_, noise_) / tolerance.absolute : largestTargetBoost;
  const auto boostOf = [&](double line, double limit) {
    if (line == 0) return 1.0;
    // Lines within a factor of 4 of the usual size are left alone, so that pivoting prefers the truly strong ones.
    const double boost = std::clamp(size / 4 / line, 1.0, enough);
    if (line > tolerance.absolute && (boost > largestBoost || line < weakestLine)) isLevel_ = false;
    return std::min(boost, limit);
  };
  for (size_t i = 0; i < rows(); ++i) rowScales_[i] = boostOf(sizes[i], largestTargetBoost);
  for (size_t j = 0; j < columns(); ++j) {
    const std::span column(view().column(j), rows());
    for (size_t i = 0; i < rows(); ++i) column[i] = entries(i, j) * rowScales_[i];
    columnScales_[j] = boostOf(normOf(column) / rootOf(rows()), largestBoost);
    for (double& entry : column) entry *= columnScales_[j];
  }
}

LevelledBlock LevelledBlock::transposed() const {
  LevelledBlock result = *this;
  std::swap(result.rowScales_, result.columnScales_);
  for (size_t j = 0; j < columns(); ++j) {
    for (size_t i = 0; i < rows(); ++i) result.values_[i * columns() + j] = values_[j * rows() + i];
  }
  return result;
}

/// A truncation error can gather in one row or column, whereas noise is in every entry.
double LevelledBlock::allowedNorm() const {
  return std::max(allowed_ * rootOf(std::max(rows(), columns())), noise_ * rootOf(values_.size()));
}

/// The pivots of a smooth block fall by far more than a factor of 3 over a quarter of their number. Those of noise do
/// not.
bool LevelledBlock::findNoise(size_t maxRank) {
  if (mostNoise_ * rootOf(values_.size()) <= allowedNorm()) return false;
  const PivotedQr qr = pivotedQr(job_, view(), {allowedNorm(), 0, maxRank});
  const auto perEntry = [&](size_t k) { return qr.r[k * qr.rank + k] / rootOf(rows()); };
  const size_t stretch = std::max<size_t>(4, qr.rank / 4);
  for (size_t k = 0; k + stretch < qr.rank; ++k) {
    if (perEntry(k) > mostNoise_ || perEntry(k) > 3 * perEntry(k + stretch)) continue;
    noise_ = std::max(noise_, perEntry(k));
    return true;
  }
  return false;
}

Interpolative LevelledBlock::columnSkeleton(size_t maxRank) {
  Interpolative id = interpolativeDecomposition(job_, view(), {allowedNorm(), 0, maxRank});
  if (2 * id.rank > std::min({rows(), columns(), maxRank}) && findNoise(maxRank))
    id = interpolativeDecomposition(job_, view(), {allowedNorm(), 0, maxRank});
  for (size_t j = id.rank; j < columns(); ++j) {
    for (size_t i = 0; i < id.rank; ++i)
      id.coefficients[(j - id.rank) * id.rank + i] *= columnScales_[id.order[i]] / columnScales_[id.order[j]];
  }
  return id;
}

LevelledBlock::Prediction LevelledBlock::predictFrom(std::span<const uint32_t> fitted) {
  Array<double> storage(fitted.size() * columns(), job_.budget());
  const MatrixView known{storage.data(), fitted.size(), columns(), fitted.size()};
  for (size_t j = 0; j < columns(); ++j) {
    for (size_t i = 0; i < fitted.size(); ++i) known(i, j) = view()(fitted[i], j);
  }
  const double unit = std::max(allowed_ * rootOf(std::max(rows(), columns())), 4 * noise_ * rootOf(columns()));
  const Interpolative id =
      interpolativeDecomposition(job_, known, {std::max(unit / 2, noise_ * rootOf(storage.size()))});

  storage = values_;
  const MatrixView residuals{storage.data(), rows(), columns(), rows()};
  subtractInterpolant(job_, residuals, id);
  std::vector<double> misses = rowNorms(residuals, id);
  for (double& miss : misses) miss /= unit;
  const auto worst = static_cast<uint32_t>(std::ranges::max_element(misses) - misses.begin());
  return {std::move(misses), worst, oddColumn(residuals, worst, id)};
}

}  // namespace fmm
