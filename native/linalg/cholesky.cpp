#include "linalg/cholesky.hpp"

#include <cmath>
#include <numeric>

#include "base/task_checkpoint.hpp"

namespace fmm {
namespace {

void eliminate(const double* pivots, size_t first, const double* reciprocals, double* strip) {
  withActiveIsa([&]<Isa isa>() { eliminateFor<isa>(pivots, first, reciprocals, strip); });
}

}  // namespace

Cholesky::Cholesky(Job& job, size_t size)
    : job_(&job),
      size_(size),
      strips_(offsetOf(Job::blocksIn(size, stripRows) * stripRows), job.budget()),
      reciprocals_(Job::blocksIn(size, stripRows) * stripRows, job.budget()) {}

void Cholesky::load(const Fill& fill, size_t first) {
  double* const strip = &strips_[offsetOf(first)];
  const size_t rows = std::min(stripRows, size_ - first);
  fill(first, rows, strip);
  // The padding is an identity matrix.
  std::fill(strip + (first + rows) * stripRows, strip + (first + stripRows) * stripRows, 0.0);
  for (size_t i = rows; i < stripRows; ++i) {
    for (size_t j = 0; j < first + stripRows; ++j) strip[j * stripRows + i] = j == first + i ? 1 : 0;
  }
}

bool Cholesky::factorDiagonalBlock(size_t first) {
  double* const strip = &strips_[offsetOf(first)];
  eliminate(strip, first, nullptr, strip);
  for (size_t j = 0; j < stripRows; ++j) {
    double* const column = strip + (first + j) * stripRows;
    if (!(column[j] > 0 && std::isfinite(column[j]))) return false;
    reciprocals_[first + j] = 1 / std::sqrt(column[j]);
    std::fill_n(column, j, 0.0);
    for (size_t i = j; i < stripRows; ++i) column[i] *= reciprocals_[first + j];
    for (size_t later = j + 1; later < stripRows; ++later) {
      for (size_t i = later; i < stripRows; ++i) column[(later - j) * stripRows + i] -= column[i] * column[later];
    }
  }
  return true;
}

bool Cholesky::factor(const Fill& fill, Threads threads) {
  const auto forEachStripFrom = [&](size_t start, auto body) {
    const size_t count = (paddedSize() - start) / stripRows;
    const auto task = [&](size_t strip) { body(start + strip * stripRows); };
    if (threads == all) return job_->forEach(count, task);
    for (size_t strip = 0; strip < count; ++strip) task(strip);
    checkpointInTask();
  };
  forEachStripFrom(0, [&](size_t first) { load(fill, first); });
  for (size_t first = 0; first < paddedSize(); first += stripRows) {
    if (!factorDiagonalBlock(first)) return false;
    forEachStripFrom(first + stripRows, [&](size_t below) {
      eliminate(&strips_[offsetOf(first)], first, &reciprocals_[first], &strips_[offsetOf(below)]);
    });
  }
  return true;
}

void Cholesky::solveLower(double* strip) const {
  for (size_t first = 0; first < paddedSize(); first += stripRows)
    eliminate(&strips_[offsetOf(first)], first, &reciprocals_[first], strip);
}

void Cholesky::solve(std::span<double> x) const {
  for (size_t first = 0; first < paddedSize(); first += stripRows) {
    const double* const strip = &strips_[offsetOf(first)];
    double known[stripRows]{};
    for (size_t j = 0; j < first + stripRows; ++j) {
      if (j >= first) x[j] = (x[j] - known[j - first]) * reciprocals_[j];
      for (size_t i = 0; i < stripRows; ++i) known[i] += strip[j * stripRows + i] * x[j];
    }
  }
  for (size_t end = paddedSize(); end > 0; end -= stripRows) {
    const size_t first = end - stripRows;
    const double* const strip = &strips_[offsetOf(first)];
    double found[stripRows]{};
    for (size_t j = end; j-- > 0;) {
      x[j] -= std::transform_reduce(found, found + stripRows, strip + j * stripRows, 0.0);
      if (j >= first) found[j - first] = x[j] *= reciprocals_[j];
    }
  }
}

}  // namespace fmm
