#include "fit/refinement.hpp"

namespace fmm::fit {
namespace {

struct Candidate {
  Solution solution;
  Numbers residuals;
};

/// `sums` are the kernel's at the sites.
Candidate judge(const System& system, ReadNumbers noise, ReadNumbers values, Numbers weights, Numbers sums) {
  Job& job = system.job;
  const double size = std::sqrt(dot(job, sums, sums) / static_cast<double>(sums.size()));
  forEachIndex(job, sums.size(), [&](uint32_t i) { sums[i] = values[i] - sums[i] - noise[i] * weights[i]; });
  std::vector<double> coefficients = system.removePolynomial(sums);
  // Each point at a site has the site's residual.
  const double squares = sumOf(job, sums.size(), [&](uint32_t i) {
    return static_cast<double>(system.sites.members(i).size()) * sums[i] * sums[i];
  });
  // The solver adapts to the rounding of these very sums, and other targets will have another.
  const double rounding = roundingOfSum(weights, system.profile.typical) * std::sqrt(sums.size());
  return {{std::move(weights), std::move(coefficients), std::hypot(std::sqrt(squares), rounding), size},
          std::move(sums)};
}

/// `allowed` is the norm of the error, and `size` a guess at the root mean square of the sums.
Numbers sumAtSites(const SumSetting& setting, ReadNumbers weights, double allowed, double size) {
  const double root = std::sqrt(weights.size());
  Numbers sums(weights.size(), setting.job.budget());
  sumAccurately(setting, weights, allowed / root, size, sums);
  // The audit is relative to the sums, which the polynomial may cancel.
  if (const double actual = normOf(sums) / root; actual > 3 * size)
    sumAccurately(setting, weights, allowed / root, actual, sums);
  return sums;
}

}  // namespace

Solution solveAccurately(const System& system, Products& products, ReadNumbers noise, ReadNumbers values, double goal,
                         Portion progress) {
  Job& job = system.job;
  const size_t count = system.size();
  Candidate best = judge(system, noise, values, zeros(job, count), zeros(job, count));
  if (best.solution.residual <= goal) return std::move(best.solution);

  const double firstSize = best.solution.residual / std::sqrt(count);
  Solver solver(system, products, noise, progress.part(0, 0.4));
  // One round is nearly always enough. Each later one gets most of the progress that is left.
  for (progress = progress.part(0.4, 1); best.solution.residual > goal; progress = progress.part(0.9, 1)) {
    const double norm = std::sqrt(dot(job, best.residuals, best.residuals));
    Solver::Outcome run =
        solver.solve(best.residuals, {.residual = 0.7 * goal * norm / best.solution.residual}, progress.part(0, 0.8));
    addMultiple(job, 1, best.solution.weights, run.weights);

    job.progress().confineTo(progress.part(0.8, 0.9));
    Numbers sums = sumAtSites(products.setting, run.weights, goal / 4, std::max(best.solution.sizeOfSum, firstSize));
    Candidate next = judge(system, noise, values, std::move(run.weights), std::move(sums));

    const double gain = best.solution.residual / next.solution.residual;
    if (gain > 1) best = std::move(next);
    if (best.solution.residual <= goal || gain > (run.converged ? 3 : 30)) continue;
    if (!solver.sharpenProducts()) break;
  }
  best.solution.iterations = solver.iterations();
  return std::move(best.solution);
}

}  // namespace fmm::fit
