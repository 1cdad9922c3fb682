#include "linalg/quadrature.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.hpp"
#include "base/interruption.hpp"
#include "linalg/tridiagonal.hpp"

namespace fmm {
namespace {

struct Eigenpair {
  double value, first;
};

/// One step of Rayleigh quotient iteration, by a twisted factorisation of T − x. Each component of the vector is a
/// product of ratios, from the largest outwards, so even a tiny one has all its digits.
class Refiner {
 public:
  explicit Refiner(const Recurrence& recurrence)
      : d_(recurrence.diagonal), e_(recurrence.offDiagonal), down_(e_.size()), up_(e_.size()) {}

  Eigenpair operator()(double x) {
    const size_t last = e_.size();
    for (size_t i = 0, j = last; i < last; ++i, --j) {
      down_[i] = ratio(e_[i], d_[i] - x - fromAbove(i));
      up_[j - 1] = ratio(e_[j - 1], d_[j] - x - fromBelow(j));
    }
    size_t twist = 0;
    double residual = INFINITY;
    for (size_t i = 0; i <= last; ++i) {
      const double pivot = d_[i] - x - fromAbove(i) - fromBelow(i);
      if (std::abs(pivot) < std::abs(residual)) twist = i, residual = pivot;
    }
    double square = 1, first = 1, component = 1;
    for (size_t i = twist; i-- > 0;) first *= down_[i], square += first * first;
    for (size_t i = twist; i < last; ++i) component *= up_[i], square += component * component;
    return {x + residual / square, std::abs(first) / std::sqrt(square)};
  }

 private:
  /// A pivot of zero stands for one far below the rounding error.
  static double ratio(double coupling, double pivot) { return pivot == 0 ? 0x1p100 : coupling / pivot; }
  double fromAbove(size_t i) const { return i > 0 ? e_[i - 1] * down_[i - 1] : 0; }
  double fromBelow(size_t i) const { return i < e_.size() ? e_[i] * up_[i] : 0; }

  const std::vector<double>&d_, &e_;
  std::vector<double> down_, up_;
};

/// Only the QL method divides the weight of a cluster of nodes consistently, so a refinement must be a small one.
void refine(const Recurrence& recurrence, std::vector<double>& nodes, std::vector<double>& first) {
  constexpr double largestChange = 0x1p-46, largestShareOfGap = 0x1p-20;
  Refiner step(recurrence);
  for (size_t k = 0; k < nodes.size(); ++k) {
    throwIfInterrupted();
    const double gap =
        std::min(k > 0 ? nodes[k] - nodes[k - 1] : INFINITY, k + 1 < nodes.size() ? nodes[k + 1] - nodes[k] : INFINITY);
    const double node = step(nodes[k]).value;
    if (!(std::abs(node - nodes[k]) < largestShareOfGap * gap)) continue;
    nodes[k] = node;
    const double component = step(node).first;
    if (std::abs(component - first[k]) < largestChange) first[k] = component;
  }
}

void requireInRange(double integral) {
  if (!std::isfinite(integral))
    throw Error(Failure::outOfRange, "The integral of the weight overflows. Give weight.mass to scale it.");
}

void symmetrise(Quadrature& rule) {
  for (size_t low = 0, high = rule.nodes.size(); low < high--; ++low) {
    const double node = rule.nodes[high] / 2 - rule.nodes[low] / 2;
    rule.nodes[low] = -node;
    rule.nodes[high] = node;
    rule.weights[low] = rule.weights[high] = std::midpoint(rule.weights[low], rule.weights[high]);
  }
}

}  // namespace

Quadrature gaussQuadrature(const Recurrence& recurrence) {
  requireInRange(recurrence.mass);
  const size_t n = recurrence.diagonal.size();
  if (n == 0) return {};
  Quadrature rule{recurrence.diagonal, std::vector<double>(n)};
  std::vector<double> offDiagonal = recurrence.offDiagonal, first(n);
  first[0] = 1;
  tridiagonalEigen(rule.nodes, offDiagonal, {first.data(), 1, n, 1});
  refine(recurrence, rule.nodes, first);
  for (size_t k = 0; k < n; ++k) rule.weights[k] = recurrence.mass * first[k] * first[k];
  if (std::ranges::all_of(recurrence.diagonal, [](double entry) { return entry == 0; })) symmetrise(rule);
  return rule;
}

Quadrature jacobiQuadrature(size_t n, double alpha, double beta, double low, double high, std::optional<double> mass) {
  // A lopsided weight crowds the nodes at one end, and they keep their digits only if measured from there.
  const double mean = (beta - alpha) / (alpha + beta + 2), origin = std::abs(mean) > 0.9 ? std::copysign(1, mean) : 0;
  Recurrence recurrence = jacobiRecurrence(n, alpha, beta, origin);
  recurrence.mass = mass.value_or(jacobiMass(alpha, beta, low, high, 1));
  // The weights may be in range although their sum is not.
  const double unit = std::isfinite(recurrence.mass) ? 1 : 0x1p32;
  if (unit > 1) recurrence.mass = jacobiMass(alpha, beta, low, high, unit);
  Quadrature rule = gaussQuadrature(recurrence);
  const double start = origin < 0 ? low : origin > 0 ? high : low / 2 + high / 2, half = high / 2 - low / 2;
  for (double& node : rule.nodes) node = std::clamp(2 * (start / 2 + half / 2 * node), low, high);
  for (double& weight : rule.weights) requireInRange(weight *= unit);
  return rule;
}

}  // namespace fmm
