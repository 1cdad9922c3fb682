// Polynomials that stand for e^t with a given relative error: its Chebyshev series on [−reach, reach], cut short.
// They reach about twice as far as the Taylor polynomials of the same degree.
#pragma once

#include <vector>

namespace fmm::log_gauss {

inline constexpr int maxDegree = 20;

/// Σ factors[k]·t^k/k!.
struct ExponentialFit {
  int degree() const { return static_cast<int>(factors.size()) - 1; }

  double reach;
  std::vector<double> factors;
};

/// By rising degree and reach.
std::vector<ExponentialFit> exponentialFits(double error);

}  // namespace fmm::log_gauss
