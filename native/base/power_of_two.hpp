#pragma once

#include <cmath>

namespace fmm {

/// Multiplies exactly by 2^exponent, even if that is not a double itself.
class PowerOfTwo {
 public:
  explicit PowerOfTwo(int exponent)
      : exponent_(exponent), factor_(std::abs(exponent) < 1000 ? std::ldexp(1.0, exponent) : 0) {}
  double operator()(double x) const { return factor_ != 0 ? x * factor_ : std::ldexp(x, exponent_); }

 private:
  int exponent_;
  double factor_;
};

}  // namespace fmm
