#include "fit/refinement.hpp"

#include "base/norm.hpp"
#include "fit/knob.hpp"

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
  // The solver adapts to the rounding of these very sums, and other targets will have another. The factor is measured.
  const double rounding = 4 * unitRoundoff * system.profile.typical * normOf(weights) * std::sqrt(sums.size());
  return {{std::move(weights), std::move(coefficients), std::hypot(std::sqrt(squares), rounding), size}, std::move(sums)};
}

}  // namespace

Solution solveAccurately(const System& system, Products& products, ReadNumbers noise, ReadNumbers values, double goal,
                         Portion progress) {
  Job& job = system.job;
  const size_t count = system.size();
  Candidate best = judge(system, noise, values, zeros(job, count), zeros(job, count));
  if (best.solution.residual <= goal) return std::move(best.solution);

  Solver solver(system, products, noise, progress.part(0, 0.15));
  solver.aimForResidual(best.residuals, goal);
  const double root = std::sqrt(static_cast<double>(count));
  // One round is nearly always enough. Each later one gets most of the progress that is left.
  for (progress = progress.part(0.15, 1); best.solution.residual > goal; progress = progress.part(0.9, 1)) {
    const double norm = std::sqrt(dot(job, best.residuals, best.residuals));
    Solver::Outcome run =
        solver.solve(best.residuals, {.residual = 0.7 * goal * norm / best.solution.residual}, progress.part(0, 0.8));
    addMultiple(job, 1, best.solution.weights, run.weights);

    job.progress().confineTo(progress.part(0.8, 0.9));
    Numbers sums = solver.roughSums(run.weights);
    const double size = std::sqrt(dot(job, sums, sums));
    TRACE(1, "its %zu conv %d |w| %g size/goal %g", solver.iterations(), run.converged, std::sqrt(dot(job, run.weights, run.weights)), size / goal);
    sumAccurately(products.setting, run.weights, 0.25 * goal / root, std::max(size, goal) / root, sums);
    Candidate next = judge(system, noise, values, std::move(run.weights), std::move(sums));
    TRACE(1, "true residual/goal %g", next.solution.residual / goal);

    const double gain = best.solution.residual / next.solution.residual;
    if (gain > 1) best = std::move(next);
    if (best.solution.residual <= goal || gain > (run.converged ? 3 : 30)) continue;
    if (!solver.sharpenProducts()) break;
  }
  best.solution.iterations = solver.iterations();
  return std::move(best.solution);
}

}  // namespace fmm::fit
