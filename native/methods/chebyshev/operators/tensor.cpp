#include "methods/chebyshev/operators/tensor.hpp"

#include <mutex>

#include "linalg/chebyshev_series.hpp"
#include "linalg/matrix_product.hpp"

namespace fmm {
namespace {

constexpr size_t largest = 64;

/// With u = (x ± 1)/2, Tₖ₊₁(u) = (x ± 1)·Tₖ(u) - Tₖ₋₁(u), and x·Tⱼ = (Tⱼ₊₁ + T|ⱼ₋₁|)/2.
std::vector<std::array<double, largest + 1>> halvedSeries(double side) {
  std::vector<std::array<double, largest + 1>> rows(largest);
  rows[0][0] = 1;
  rows[1][0] = side / 2;
  rows[1][1] = 0.5;
  for (size_t k = 1; k + 1 < largest; ++k) {
    for (size_t j = 0; j <= k; ++j) {
      rows[k + 1][j] += side * rows[k][j] - rows[k - 1][j];
      rows[k + 1][j + 1] += rows[k][j] / 2;
      rows[k + 1][j == 0 ? 1 : j - 1] += rows[k][j] / 2;
    }
  }
  return rows;
}

}  // namespace

template <class Entry>
AxisMap::AxisMap(size_t n, Entry entry) : n_(n), entries_{std::vector<double>(n * n), std::vector<double>(n * n)} {
  for (size_t i = 0; i < n; ++i) {
    for (size_t j = 0; j < n; ++j) entries_[0][i + n * j] = entries_[1][j + n * i] = entry(i, j);
  }
}

// The maps are never destroyed: jobs may still run while the process exits.

const AxisMap& AxisMap::interpolation(size_t n) {
  static std::once_flag made[largest + 1];
  static const AxisMap* maps[largest + 1];
  std::call_once(made[n], [n] {
    maps[n] = new AxisMap(n, [n](size_t k, size_t i) {
      return (k == 0 ? 1 : 2) * cosineOfFraction(k * (2 * i + 1), 2 * n) / static_cast<double>(n);
    });
  });
  return *maps[n];
}

const AxisMap& AxisMap::halving(bool upper) {
  const auto make = [](double side) {
    return new AxisMap(largest, [rows = halvedSeries(side)](size_t k, size_t j) { return rows[k][j]; });
  };
  static const AxisMap* const maps[] = {make(-1), make(1)};
  return *maps[upper ? 1 : 0];
}

MatrixView AxisMap::view(size_t n, bool transposed) const {
  return {const_cast<double*>(entries_[transposed ? 1 : 0].data()), n, n, n_};
}

void Tensor::reset(size_t n) {
  n_ = n;
  cells_.assign(cellsIn(terms_.dim, n), 0.0);
}

void Tensor::load(size_t n, const double* expansion, int degree) {
  reset(n);
  for (size_t i = 0; i < terms_.countUpTo(degree); ++i) cells_[Terms::cellOf(terms_.powers[i], n)] = expansion[i];
}

void Tensor::addTo(double* expansion, int degree) const {
  for (size_t i = 0; i < terms_.countUpTo(degree); ++i) expansion[i] += cells_[Terms::cellOf(terms_.powers[i], n_)];
}

void Tensor::transform(const std::array<const AxisMap*, 3>& maps, bool transposed) {
  const size_t size = cells_.size();
  spare_.resize(size);
  multiplyMatrices(maps[0]->view(n_, transposed), {cells_.data(), n_, size / n_, n_},
                   {spare_.data(), n_, size / n_, n_});
  cells_.swap(spare_);
  for (size_t axis = 1, inner = n_; axis < static_cast<size_t>(terms_.dim); ++axis, inner *= n_) {
    for (size_t first = 0; first < size; first += inner * n_) {
      multiplyMatrices({&cells_[first], inner, n_, inner}, maps[axis]->view(n_, !transposed),
                       {&spare_[first], inner, n_, inner});
    }
    cells_.swap(spare_);
  }
}

}  // namespace fmm
