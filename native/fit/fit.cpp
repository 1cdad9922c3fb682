#include "fit/fit.hpp"

#include "base/error.hpp"
#include "base/power_of_two.hpp"
#include "fit/cross_validation.hpp"
#include "fit/diagnosis.hpp"
#include "fit/refinement.hpp"

namespace fmm::fit {
namespace {

/// The norm of the values, less their mean if the polynomial takes that up. Heights above the sea are then fitted as
/// well as heights above the valley.
double spreadOf(Job& job, ReadNumbers values, bool hasConstant) {
  const double total = hasConstant ? sumOf(job, values.size(), [&](uint32_t i) { return values[i]; }) : 0;
  const double mean = total / static_cast<double>(values.size());
  return std::sqrt(sumOf(job, values.size(), [&](uint32_t i) { return (values[i] - mean) * (values[i] - mean); }));
}

Monomials inCallerUnits(Monomials monomials, const Normalisation& normalise) {
  monomials.centre = monomials.centre / normalise.factor + Vector{normalise.origin};
  monomials.radius /= normalise.factor;
  return monomials;
}

}  // namespace

Fitted fitModel(Job& job, Script& script, const Problem& problem, std::span<double> weights) {
  // With values of about 1, no square of a residual overflows.
  const int exponent = problem.values.largestMagnitude > 0 ? std::ilogb(problem.values.largestMagnitude) : 0;
  const PowerOfTwo shrink(-exponent), restore(exponent);
  const Numbers values = tabulated(job, weights.size(), [&](uint32_t i) { return shrink(problem.values.values[i]); });

  const bool chooses = problem.smoothing.empty();
  const Profile profile(job, script, std::array{&problem.points});
  // Until it is chosen, the smoothing need only be the same everywhere, and too small to matter.
  const double unit = 0x1p-900;
  const Data data{problem.points, chooses ? ReadNumbers(&unit, 1) : problem.smoothing};
  const Sites sites(job, profile, data);
  const Numbers means = sites.meansOf(job, data, values);
  const System system(job, profile, sites, problem.points, problem.degrees);
  const Cloud cloud = sites.cloud(job, problem.points);
  Products products({job, script, profile, cloud, nullptr});

  const double norm = spreadOf(job, values, false), spread = spreadOf(job, values, system.monomials.degree >= 0);
  const double goal = std::min(problem.tolerance * norm, std::max(problem.tolerance * spread, 1e-14 * norm));

  const double smoothing = chooses ? chooseSmoothing(system, products, values, means, goal, {0, 0.85}) : 0;
  const Numbers chosenNoise = chooses ? noiseFor(sites, job, smoothing) : Numbers(job.budget());
  const ReadNumbers noise = chooses ? chosenNoise : sites.noise;
  Solution solution = solveAccurately(system, products, noise, means, goal, {chooses ? 0.85 : 0.02, 1});
  const double residual = norm > 0 ? solution.residual / norm : 0;
  if (!(residual <= problem.tolerance)) refuseUnconverged(system, problem, means, residual);

  std::ranges::fill(weights, 0.0);
  forEachIndex(job, sites.size(),
               [&](uint32_t slot) { weights[sites.members(slot)[0]] = restore(solution.weights[slot]); });
  for (double& coefficient : solution.coefficients) coefficient = restore(coefficient);
  const auto isFinite = [](double x) { return std::isfinite(x); };
  if (!std::ranges::all_of(weights, isFinite) || !std::ranges::all_of(solution.coefficients, isFinite))
    throw Error(Failure::outOfRange, "The weights of the fit overflow. Scale the values down.");

  const double root = std::sqrt(static_cast<double>(weights.size()));
  return {{inCallerUnits(system.monomials, profile.normalise), std::move(solution.coefficients)},
          {restore(goal / root), restore(solution.sizeOfSum)},
          system.kernelDegree,
          solution.iterations,
          residual,
          smoothing};
}

}  // namespace fmm::fit
