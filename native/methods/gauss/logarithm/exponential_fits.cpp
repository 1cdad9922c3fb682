#include "methods/gauss/logarithm/exponential_fits.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace fmm::log_gauss {
namespace {

/// Beyond these, the terms of either series are below rounding.
constexpr int tailTerms = 24;

/// That of Tₖ(s) in e^(reach·s) is 2·Iₖ(reach), for k > 0.
double chebyshevCoefficient(int k, double reach) {
  double term = 2, sum = 0;
  for (int j = 1; j <= k; ++j) term *= reach / (2 * j);
  for (int j = 1; j <= tailTerms; ++j) {
    sum += term;
    term *= reach * reach / (4 * j * (j + k));
  }
  return sum;
}

/// Each coefficient is at most reach/2k of the one before, and e^t is at least e^−reach.
bool suffices(int degree, double reach, double error) {
  const double ratio = reach / (2 * (degree + 2));
  return ratio < 1 && std::exp(reach) * chebyshevCoefficient(degree + 1, reach) <= error * (1 - ratio);
}

/// Takes the terms beyond `degree` out of the Taylor series.
std::vector<double> factorsOf(int degree, double reach) {
  std::vector<double> factors(degree + 1, 1);
  // The low coefficients of Tₖ₋₁ and Tₖ.
  std::array<double, maxDegree + 2> previous{1}, current{0, 1};
  for (int k = 1; k <= degree + tailTerms; ++k) {
    double scale = k > degree ? chebyshevCoefficient(k, reach) : 0;
    for (int m = 0; m <= degree; scale *= ++m / reach) factors[m] -= scale * current[m];
    for (size_t m = 0; m < previous.size(); ++m) previous[m] = (m > 0 ? 2 * current[m - 1] : 0) - previous[m];
    std::swap(previous, current);
  }
  return factors;
}

}  // namespace

std::vector<ExponentialFit> exponentialFits(double error) {
  // At t = −reach the terms cancel, which costs e^(2·reach) roundings.
  const double longest = std::clamp(std::log(error / std::numeric_limits<double>::epsilon()) / 2 - 1, 1.0, 5.0);
  std::vector<ExponentialFit> fits;
  double reach = error / 2;
  for (int degree = 0; degree <= maxDegree && reach < longest; ++degree) {
    for (const double growth : {4.0, 1.2, 1.02}) {
      while (reach < longest && suffices(degree, reach * growth, error)) reach = std::min(reach * growth, longest);
    }
    fits.push_back({reach, factorsOf(degree, reach)});
  }
  return fits;
}

}  // namespace fmm::log_gauss
