#include "linalg/lanczos.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "base/error.hpp"
#include "base/interruption.hpp"
#include "base/norm.hpp"
#include "base/power_of_two.hpp"
#include "base/precision.hpp"
#include "linalg/quadrature.hpp"

namespace fmm {
namespace {

double dot(std::span<const double> x, const double* y) { return std::transform_reduce(x.begin(), x.end(), y, 0.0); }

void subtractProjection(std::span<double> vector, const double* unit) {
  const double share = dot(vector, unit);
  for (size_t i = 0; i < vector.size(); ++i) vector[i] -= share * unit[i];
}

/// Returns the length before, which may be 0.
double normalise(std::span<double> vector) {
  const double length = normOf(vector);
  for (size_t i = 0; length > 0 && i < vector.size(); ++i) vector[i] /= length;
  return length;
}

/// Makes `vector` a unit vector orthogonal to the `count` before it. Returns the length of the part that was so, or 0.
double orthonormalise(std::span<double> vector, size_t count) {
  const auto earlier = [&](size_t steps) { return vector.data() - steps * vector.size(); };
  // In exact arithmetic these two are all. A pass over the others is final unless it removes much of the vector.
  for (size_t steps = 1; steps <= std::min<size_t>(count, 2); ++steps) subtractProjection(vector, earlier(steps));
  double length = normalise(vector);
  for (int pass = 0; pass < 4; ++pass) {
    for (size_t steps = 1; steps <= count; ++steps) subtractProjection(vector, earlier(steps));
    const double kept = normalise(vector);
    length *= kept;
    if (kept > 0.7) return length;
  }
  return 0;
}

/// Projects diag(x) on the Krylov space of the unit vector at the start of `basis`, which has room for p more.
Recurrence lanczos(std::span<const double> x, std::span<double> basis, size_t p) {
  Recurrence recurrence{{}, {}, 1};
  for (size_t k = 0;; ++k) {
    throwIfInterrupted();
    const std::span<const double> current = basis.subspan(k * x.size(), x.size());
    const std::span<double> next = basis.subspan((k + 1) * x.size(), x.size());
    for (size_t i = 0; i < x.size(); ++i) next[i] = x[i] * current[i];
    recurrence.diagonal.push_back(dot(next, current.data()));
    const double coupling = k + 1 < p ? orthonormalise(next, k + 1) : 0;
    if (coupling == 0) return recurrence;
    recurrence.offDiagonal.push_back(coupling);
  }
}

/// Appends the Gauss rule of sorted charges of one sign.
void appendRule(Job& job, std::span<const PointCharge> group, size_t p, Array<PointCharge>& rules) {
  if (group.size() <= p) {
    rules.insert(rules.end(), group.begin(), group.end());
    return;
  }
  // Measuring from the point nearest to zero keeps the digits both of a distant cluster and of small positions.
  const double low = group.front().position, high = group.back().position, origin = std::clamp(0.0, low, high);
  const int exponent = std::ilogb(std::max(high - origin, origin - low));
  const PowerOfTwo shrink(-exponent), restore(exponent);
  Array<double> x(group.size(), job.budget()), basis((p + 1) * group.size(), job.budget());
  for (size_t i = 0; i < group.size(); ++i) {
    x[i] = shrink(group[i].position - origin);
    basis[i] = std::sqrt(std::abs(group[i].charge));
  }
  const double rootOfTotal = normalise({basis.data(), group.size()});
  const auto [nodes, weights] = gaussQuadrature(lanczos(x, basis, p));
  for (size_t k = 0; k < nodes.size(); ++k) {
    rules.push_back({std::clamp(origin + restore(nodes[k]), low, high),
                     std::copysign(weights[k] * rootOfTotal * rootOfTotal, group.front().charge)});
  }
}

/// Adds up sorted charges at equal positions, and drops those that are zero.
void mergeCoincident(Array<PointCharge>& charges) {
  auto kept = charges.begin();
  for (auto next = charges.begin(); next != charges.end();) {
    const double position = next->position;
    Extended sum = 0;
    for (; next != charges.end() && next->position == position; ++next) sum += next->charge;
    const auto charge = static_cast<double>(sum);
    if (!std::isfinite(charge)) throw Error(Failure::outOfRange, "A virtual charge overflows.");
    if (charge != 0) *kept++ = {position, charge};
  }
  charges.erase(kept, charges.end());
}

/// The rules of the parts have the moments of the whole, so groups that fit the cache are reduced round by round.
Array<PointCharge> reduceOneSign(Job& job, Array<PointCharge> charges, size_t p) {
  while (charges.size() > p) {
    const size_t groupSize = std::max<size_t>(1024, 8 * p);
    Array<PointCharge> rules(job.budget());
    for (size_t first = 0; first < charges.size(); first += groupSize) {
      job.throwIfCancelled();
      appendRule(job, std::span(charges).subspan(first, std::min(groupSize, charges.size() - first)), p, rules);
    }
    mergeCoincident(rules);
    charges = std::move(rules);
  }
  return charges;
}

void sortAndMerge(Array<PointCharge>& charges) {
  std::sort(charges.begin(), charges.end(), [](PointCharge a, PointCharge b) { return a.position < b.position; });
  mergeCoincident(charges);
}

}  // namespace

Array<PointCharge> virtualCharges(Job& job, Array<PointCharge> charges, size_t p) {
  sortAndMerge(charges);
  Array<PointCharge> result(job.budget());
  for (const bool negative : {false, true}) {
    Array<PointCharge> part(job.budget());
    for (const PointCharge& point : charges) {
      if ((point.charge < 0) == negative) part.push_back(point);
    }
    for (const PointCharge& point : reduceOneSign(job, std::move(part), p)) result.push_back(point);
  }
  sortAndMerge(result);
  return result;
}

}  // namespace fmm
