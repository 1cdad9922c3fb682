#include "fit/prediction.hpp"

#include "base/error.hpp"
#include "fit/deviation.hpp"
#include "fit/kernel_sums.hpp"

namespace fmm::fit {
namespace {

void addTrend(Job& job, const Trend& trend, const Cloud& targets, const Prediction& prediction) {
  const auto dim = static_cast<size_t>(targets.dim);
  forEachIndex(job, targets.size(), [&](uint32_t target) {
    const auto v = trend.monomials.factorsAt(Vector::at(&targets.values[target * dim], targets.dim));
    std::array<double, 4> slopes{};
    trend.monomials.forEach([&](size_t k, size_t i, size_t j) {
      prediction.values[target] += trend.coefficients[k] * v[i] * v[j];
      slopes[i] += trend.coefficients[k] * v[j];
      slopes[j] += trend.coefficients[k] * v[i];
    });
    bool isFinite = std::isfinite(prediction.values[target]);
    for (size_t axis = 0; axis < dim && !prediction.gradient.empty(); ++axis)
      isFinite &= std::isfinite(prediction.gradient[target * dim + axis] += slopes[1 + axis] / trend.monomials.radius);
    if (!isFinite) throw Error(Failure::outOfRange, "The prediction overflows. A target is too far from the points.");
  });
}

/// Beside such a distance, those between the points would underflow.
void requireWithinReach(const Monomials& frame, const Cloud& targets) {
  for (int axis = 0; axis < targets.dim; ++axis) {
    for (const double end : {targets.bounds.low[axis], targets.bounds.high[axis]}) {
      if (std::abs(end - frame.centre[axis]) <= 1e50 * frame.radius) continue;
      throw Error(Failure::outOfRange,
                  "A target is over 1e50 times as far from the points as they are from each other.");
    }
  }
}

/// Far from the points, the terms of a growing kernel cancel ever more.
void requireDigitsLeft(Job& job, const Profile& profile, const Model& model, const Cloud& targets, ReadNumbers values) {
  const Monomials& frame = model.trend.monomials;
  const Numbers farTerms = tabulated(job, targets.size(), [&](uint32_t target) {
    const double distance =
        (Vector::at(&targets.values[size_t{target} * targets.dim], targets.dim) - frame.centre).length();
    const double square = std::pow(distance * profile.normalise.factor, 2);
    double term = 0;
    if (distance > 4 * frame.radius) profile.sample({&square, 1}, &term);
    return term;
  });
  const auto [allowed, size] = model.accuracy;
  const double norm = normOf(values), rounding = roundingOfSum(model.weights, normOf(farTerms));
  if (rounding <= 100 * allowed * std::max(std::sqrt(values.size()), norm / size)) return;
  throw Error(Failure::accuracy,
              "A target is so far from the points that the model's terms cancel beyond the digits of "
              "a double. Predict nearer to them, or fit with a larger tolerance or more smoothing.");
}

}  // namespace

void predict(Job& job, Script& script, const Model& model, const Cloud& targets, const Prediction& prediction) {
  if (targets.size() == 0) return;
  requireWithinReach(model.trend.monomials, targets);
  const Cloud& points = model.data.points;
  const Profile profile(job, script, std::array{&points, &targets});
  const double shareOfSum = prediction.deviation.empty() ? 1 : 0.1;
  job.progress().confineTo({0, shareOfSum});
  // At the points themselves, each pair serves both ways.
  const Cloud* const apart = targets.values == points.values ? nullptr : &targets;
  const auto [allowed, size] = model.accuracy;
  if (size > 0)
    sumAccurately({job, script, profile, points, apart}, model.weights, allowed / 4, size, prediction.values,
                  prediction.gradient);
  addTrend(job, model.trend, targets, prediction);
  if (size > 0) requireDigitsLeft(job, profile, model, targets, prediction.values);
  if (!prediction.deviation.empty())
    findDeviations(job, script, profile, model, targets, prediction.deviation, {shareOfSum, 1});
}

}  // namespace fmm::fit
