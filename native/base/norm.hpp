// Roots of sums of squares, without overflow or underflow.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace fmm {

class Norm {
 public:
  void add(double x) {
    x = std::abs(x);
    if (x == 0) return;
    const double ratio = x > scale_ ? scale_ / x : x / scale_;
    sum_ = x > scale_ ? 1 + sum_ * ratio * ratio : sum_ + ratio * ratio;
    scale_ = std::max(scale_, x);
  }
  double value() const { return scale_ * std::sqrt(sum_); }

 private:
  double scale_ = 0, sum_ = 0;
};

inline double normOf(std::span<const double> values) {
  const double plain = std::transform_reduce(values.begin(), values.end(), values.begin(), 0.0);
  if (plain > 1e-280 && plain < 1e280) return std::sqrt(plain);
  Norm norm;
  for (const double x : values) norm.add(x);
  return norm.value();
}

}  // namespace fmm
