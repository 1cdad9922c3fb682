#include "methods/harmonic/operators/rotation.hpp"

#include <algorithm>
#include <span>

namespace fmm {

Tilt::Tilt(const BasisTables& tables, double cosine, double sine)
    : tables_(tables), rotation_{{{cosine, 0, -sine}, {0, 1, 0}, {sine, 0, cosine}}} {}

void Tilt::advance() {
  const int n = ++degree_, high = n * n, low = (n - 1) * (n - 1);
  const size_t size = 2 * n + 1, previousSize = size - 2;
  const auto slopes = [&](int axis) {
    const std::vector<Slope>& all = tables_.slopes[axis];
    const auto from = [&](int index) {
      return std::ranges::partition_point(all, [&](Slope s) { return s.high < index; });
    };
    return std::span(from(high), from((n + 1) * (n + 1)));
  };

  std::vector<double> next(size * size), half(size * previousSize);
  for (int a = 0; a < 3; ++a) {
    std::ranges::fill(half, 0);
    for (int b = 0; b < 3; ++b) {
      if (rotation_[b][a] == 0) continue;
      for (const Slope& slope : slopes(b)) {
        const double weight = rotation_[b][a] * slope.weight;
        const double* from = &matrix_[(slope.low - low) * previousSize];
        double* to = &half[(slope.high - high) * previousSize];
        for (size_t k = 0; k < previousSize; ++k) to[k] += weight * from[k];
      }
    }
    const auto alongA = slopes(a);
    for (size_t row = 0; row < size; ++row) {
      for (const Slope& slope : alongA) {
        next[row * size + (slope.high - high)] += slope.weight * half[row * previousSize + (slope.low - low)];
      }
    }
  }
  for (double& entry : next) entry /= n * (2 * n - 1);
  matrix_ = std::move(next);
}

QuarterTurn::QuarterTurn(const BasisTables& tables, int degree) {
  Tilt tilt(tables, 0, 1);
  for (int n = 0; n <= degree; ++n) {
    if (n > 0) tilt.advance();
    for (int m = -n; m <= n; ++m) {
      const auto [first, last] = columnsOf(n, m);
      for (int k = first; k <= last; k += 2) {
        forth.push_back(tilt(m, k));
        back.push_back(tilt(k, m));
      }
    }
  }
}

}  // namespace fmm
