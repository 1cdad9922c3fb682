#include "fit/cross_validation.hpp"

#include <map>

#include "base/sampling.hpp"

namespace fmm::fit {
namespace {

/// The scan divides the smoothing by this at each step. The score is seldom so ragged that a minimum hides in between.
constexpr double scanFactor = 30;
constexpr size_t refinements = 3, usualScores = 10;

class Scores {
 public:
  Scores(const System& system, Products& products, ReadNumbers values, ReadNumbers means, double goal, Portion progress)
      : system_(system), job_(system.job), products_(products), means_(means), goal_(goal), progress_(progress) {
    repeats_ = static_cast<double>(values.size() - means.size());
    scatter_ = sumOf(job_, means.size(), [&](uint32_t slot) {
      double sum = 0;
      for (const uint32_t index : system.sites.members(slot)) sum += std::pow(values[index] - means[slot], 2);
      return sum;
    });
  }

  /// Scores the smoothing e^exponent. False if a lower one is of no use: the fit all but interpolates, the solver
  /// fails, or the score is a tenth above the best, which shows that noise is being fitted.
  bool add(double exponent) {
    const double share =
        1.0 / static_cast<double>(std::max<size_t>(usualScores - std::min(usualScores, known.size()), 3));
    const Portion progress = std::exchange(progress_, progress_.part(share, 1)).part(0, share);
    const Numbers noise = noiseFor(system_.sites, job_, std::exp(exponent));
    Solver solver(system_, products_, noise, progress.part(0, 0.2));
    // The scores near the minimum differ by little, and the misfit is only as good as the weights.
    const Solver::Outcome fitted = solver.solve(means_, {.energy = 1e-4}, progress.part(0.2, 0.7));
    const double rounding = roundingOfSum(fitted.weights, system_.profile.typical) * std::sqrt(noise.size());
    if (!fitted.converged || rounding > goal_ / 2) return false;
    const std::optional<double> trace = traceBy(solver, noise, progress.part(0.7, 1));
    if (!trace) return false;
    const double misfit = sumOf(job_, noise.size(), [&](uint32_t slot) {
      return static_cast<double>(system_.sites.members(slot).size()) * std::pow(noise[slot] * fitted.weights[slot], 2);
    });
    known[exponent] = std::log((scatter_ + misfit) / std::pow(repeats_ + *trace, 2));
    return *trace > 0.02 * static_cast<double>(noise.size()) && known[exponent] < best()->second + 0.1;
  }

  std::map<double, double>::const_iterator best() const {
    return std::ranges::min_element(known, {}, [](const auto& entry) { return entry.second; });
  }

  /// The logarithm of the score by that of the smoothing.
  std::map<double, double> known;

 private:
  /// tr(I - H) = tr(√S·A⁻¹·√S) for the noise S, as the mean of its quadratic form over vectors of random signs. Its
  /// error is about the root of the degrees of freedom, so many sites need only one vector. Few get unit vectors, and
  /// the exact trace.
  std::optional<double> traceBy(Solver& solver, ReadNumbers noise, Portion progress) const {
    const size_t sites = noise.size();
    const bool isExact = sites <= 128;
    const size_t probes = isExact ? sites : std::clamp<size_t>(8192 / sites, 1, 32);
    double trace = 0;
    for (size_t k = 0; k < probes; ++k) {
      const Numbers probe = tabulated(job_, sites, [&](uint32_t slot) {
        const double entry = isExact ? (slot == k ? 1 : 0) : (fixedUniform(slot, k) < 0.5 ? -1 : 1);
        return entry * std::sqrt(noise[slot]);
      });
      // The error of zᵀA⁻¹z is the square of that in A's norm.
      const Solver::Outcome run = solver.solve(probe, {.energy = 1e-3}, progress.share(k, probes));
      if (!run.converged) return std::nullopt;
      trace += dot(job_, probe, run.weights);
    }
    return isExact ? trace : trace / static_cast<double>(probes);
  }

  const System& system_;
  Job& job_;
  Products& products_;
  ReadNumbers means_;
  double goal_;
  Portion progress_;
  /// What the points that share a site add to the trace, and to the misfit.
  double repeats_, scatter_;
};

/// Where the parabola through three points is lowest. The middle one must be below the others.
double vertexOf(std::pair<double, double> left, std::pair<double, double> middle, std::pair<double, double> right) {
  const double before = middle.first - left.first, after = right.first - middle.first;
  const double fall = (left.second - middle.second) * after, rise = (right.second - middle.second) * before;
  return middle.first + (fall + rise > 0 ? 0.5 * (fall * after - rise * before) / (fall + rise) : 0);
}

}  // namespace

Numbers noiseFor(const Sites& sites, Job& job, double smoothing) {
  return tabulated(job, sites.size(),
                   [&](uint32_t slot) { return smoothing / static_cast<double>(sites.members(slot).size()); });
}

double chooseSmoothing(const System& system, Products& products, ReadNumbers values, ReadNumbers means, double goal,
                       Portion progress) {
  // No eigenvalue of the kernel's matrix is above this, so it leaves hardly more than the polynomial.
  const double size = system.profile.magnitude;
  const double highest = static_cast<double>(values.size()) * size, lowest = 1e-12 * size;
  if (system.size() <= system.monomials.count()) return size;

  Scores scores(system, products, values, means, goal, progress);
  for (double smoothing = highest; smoothing > lowest && scores.add(std::log(smoothing));) smoothing /= scanFactor;
  if (scores.known.empty()) return highest;
  for (size_t step = 0; step < refinements; ++step) {
    const auto middle = scores.best();
    if (middle == scores.known.begin() || std::next(middle) == scores.known.end()) break;
    const auto left = *std::prev(middle), right = *std::next(middle);
    double next = vertexOf(left, *middle, right);
    // A vertex next to the middle would tell nothing new, so the wider side is tried instead.
    const double wider = middle->first - left.first > right.first - middle->first ? left.first : right.first;
    if (std::abs(next - middle->first) < 0.3) next = middle->first + 0.3 * (wider - middle->first);
    scores.add(next);
  }
  return std::exp(scores.best()->first);
}

}  // namespace fmm::fit
