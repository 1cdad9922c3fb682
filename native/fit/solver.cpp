#include "fit/solver.hpp"

#include "fit/knob.hpp"
#include "fit/preconditioner/stencil.hpp"

namespace fmm::fit {
namespace {

/// Up to the first, a dense factor is the fastest way. Up to the second, it takes seconds and is the last resort.
constexpr size_t mostDirectSites = 1500, mostDenseSites = 6000;
/// A run has stalled when so many iterations have not cut its residual to a third.
constexpr size_t patience = 15;

Preconditioner::Shape firstShapeFor(const System& system) {
  constexpr size_t widths[] = {12, 32, 48};
  const size_t sites = system.size();
  return {(size_t)knob("WIDTH", widths[system.monomials.dim - 1]),
          sites <= mostDirectSites ? sites : (size_t)knob("COARSE", std::clamp<size_t>(sites / 10, 400, mostDirectSites))};
}

}  // namespace

Solver::Solver(const System& system, Products& products, ReadNumbers noise, Portion progress)
    : system_(system), job_(system.job), products_(products), noise_(noise), shape_(firstShapeFor(system)) {
  prepare(progress);
  const double variance = isDirect() ? 0 : preconditioner_->varianceAt(knob("Q", 0.01));
  TRACE(1, "variance %g magnitude %g", variance, system.profile.magnitude);
  aimAt(knob("AIM", 0.1) * variance / system.profile.magnitude);
}

void Solver::prepare(Portion progress) {
  preconditioner_.reset();
  TRACE(1, "prepare %zu %zu", shape_.width, shape_.coarseSites);
  preconditioner_.emplace(system_, noise_, shape_, progress);
}

void Solver::aimAt(double aim) {
  aim_ = std::clamp(aim, tightestTolerance, knob("MAXAIM", 1e-6));
  TRACE(1, "aim %g", aim_);
  products_.aimAt(aim_);
  preconditioner_->tolerate(knob("FLOOR", 1) * aim_ * system_.profile.magnitude);
  TRACE(1, "planned");
}

bool Solver::sharpenProducts() {
  if (aim_ == tightestTolerance) return false;
  aimAt(aim_ / 300);
  return true;
}

bool Solver::strengthenPreconditioner(Portion progress) {
  if (isDirect() || shape_.width > Stencil::widest / 2) return false;
  shape_ = {std::min(3 * shape_.width, Stencil::widest),
            system_.size() <= mostDenseSites ? system_.size() : mostDenseSites / 2};
  prepare(progress);
  aimAt(aim_);
  return true;
}

Solver::Outcome Solver::solve(ReadNumbers values, Goal goal, Portion progress) {
  Numbers residual = copyOf(job_, values), weights = zeros(job_, values.size()), direction = copyOf(job_, weights);
  system_.removePolynomial(residual);
  const double first = std::sqrt(dot(job_, residual, residual));
  Outcome best{copyOf(job_, weights), 0, first <= goal.residual};
  double least = first, milestone = first, energy = infinity, solutionEnergy = 0;
  for (size_t idle = 0; !best.converged && idle < patience; ++idle) {
    const double done = std::log(first / least) / std::log(goal.residual > 0 ? first / goal.residual : 1 / goal.energy);
    job_.progress().confineTo(progress.part(std::min(done, 1.0), std::min(done + 0.02, 1.0)));

    const Numbers preconditioned = preconditioner_->apply(residual);
    const double lastEnergy = std::exchange(energy, dot(job_, residual, preconditioned));
    if (goal.energy > 0 && energy <= goal.energy * goal.energy * solutionEnergy)
      return {std::move(weights), best.iterations, true};
    if (!(energy > 0 && energy < infinity)) break;
    forEachIndex(job_, values.size(),
                 [&](uint32_t i) { direction[i] = preconditioned[i] + energy / lastEnergy * direction[i]; });
    TRACE(3, "preconditioned");

    Numbers product = products_.times(direction);
    forEachIndex(job_, values.size(), [&](uint32_t i) { product[i] += noise_[i] * direction[i]; });
    system_.removePolynomial(product);
    const double step = energy / dot(job_, direction, product);
    if (!(step > 0 && step < infinity)) break;
    addMultiple(job_, step, direction, weights);
    addMultiple(job_, -step, product, residual);
    solutionEnergy += step * energy;
    ++best.iterations;

    const double norm = std::sqrt(dot(job_, residual, residual));
    TRACE(2, "  %zu %g energy %g step %g", best.iterations, norm / first, std::sqrt(energy / solutionEnergy), step);
    if (norm >= least) continue;
    least = norm;
    best = {copyOf(job_, weights), best.iterations, norm <= goal.residual};
    if (norm > milestone / 3) continue;
    milestone = norm;
    idle = 0;
  }
  return best;
}

}  // namespace fmm::fit
