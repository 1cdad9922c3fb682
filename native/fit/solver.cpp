#include "fit/solver.hpp"

#include "base/error.hpp"
#include "fit/conjugate_gradients.hpp"
#include "fit/preconditioner/stencil.hpp"

namespace fmm::fit {
namespace {

/// Up to the first, a dense factor is the fastest way. Up to the second, it takes seconds and is the last resort.
constexpr size_t mostDirectSites = 1500, mostDenseSites = 6000;

/// From the strongest to the cheapest. The first widths gave the shortest fits in each dimension.
std::vector<Preconditioner::Shape> shapesFor(const System& system) {
  constexpr size_t firstWidths[] = {16, 40, 64};
  const size_t sites = system.size(), width = firstWidths[system.monomials.dim - 1];
  std::vector<Preconditioner::Shape> shapes;
  // Only smooth kernels are ever slow. Quadratics help those, and would hinder a rough one.
  const auto add = [&](size_t points, int degree, size_t coarseSites) {
    shapes.push_back({{std::min(points, Stencil::widest), std::max(degree, system.kernelDegree)}, coarseSites});
  };
  add(4 * width, 2, sites <= mostDenseSites ? sites : mostDenseSites / 2);
  if (sites > mostDenseSites / 2) add(3 * width / 2, 2, mostDirectSites);
  if (sites > mostDirectSites)
    add(width, system.monomials.dim > 1 ? 1 : -1, std::clamp<size_t>(sites / 10, 400, mostDirectSites));
  return shapes;
}

/// Watches how fast the error falls under one preconditioner.
class Headway {
 public:
  /// `done` is the share of the way to the goal, on a scale of logarithms.
  explicit Headway(double done) : start_(done), best_(done), milestone_(done) {}

  void note(double done) {
    best_ = std::max(best_, done);
    ++iterations_;
    if (best_ < milestone_ + 0.05) return;
    milestone_ = best_;
    lastGain_ = iterations_;
  }
  /// Whether the whole way would take more than 45 iterations at this rate.
  bool isSlow() const { return iterations_ >= 10 && 45 * (best_ - start_) < static_cast<double>(iterations_); }
  bool hasStalled() const { return iterations_ >= lastGain_ + 20; }
  double best() const { return std::clamp(best_, 0.0, 1.0); }

 private:
  double start_, best_, milestone_;
  size_t iterations_ = 0, lastGain_ = 0;
};

}  // namespace

Solver::Solver(const System& system, Products& products, ReadNumbers noise, Portion progress)
    : system_(system), job_(system.job), products_(products), noise_(noise), shapes_(shapesFor(system)) {
  preconditioner_.emplace(system, noise, shapes_.back(), progress);
  // The products' errors must stay below A's small eigenvalues, which are about the stencils' variances. They add up
  // over all sites at worst. The factor is the largest that cost no iterations in trials.
  const double variance = preconditioner_->isExact() ? 0 : preconditioner_->varianceAt(0.01);
  loosestAim_ = std::min(1e-6, 100 * variance / (static_cast<double>(system.size()) * system.profile.magnitude));
  tolerateProducts();
}

void Solver::tolerateProducts() {
  preconditioner_->tolerate(std::max(caution_ * loosestAim_, tightestTolerance) * system_.profile.magnitude);
}

bool Solver::sharpenProducts() {
  if (caution_ * loosestAim_ <= tightestTolerance || caution_ < 1e-4) return false;
  caution_ /= 300;
  tolerateProducts();
  return true;
}

Numbers Solver::multiply(ReadNumbers direction, double residual) {
  // The errors add up over the entries as if at random. Steps are about 1, so later products may be rougher, as the
  // directions shrink (Simoncini and Szyld, 2003).
  const double uncancelled = std::sqrt(dot(job_, direction, direction) * static_cast<double>(direction.size()));
  const double aim = residual > 0 ? residual / (uncancelled * system_.profile.magnitude) : loosestAim_;
  Numbers product = products_.times(direction, std::max(caution_ * std::min(aim, loosestAim_), tightestTolerance));
  forEachIndex(job_, product.size(), [&](uint32_t i) { product[i] += noise_[i] * direction[i]; });
  system_.removePolynomial(product);
  return product;
}

bool Solver::strengthenPreconditioner(Portion progress) {
  if (shapes_.size() == 1) return false;
  const Preconditioner::Shape old = shapes_.back();
  shapes_.pop_back();
  try {
    preconditioner_.emplace(system_, noise_, shapes_.back(), progress);
  } catch (const Error& error) {
    if (error.failure != Failure::memoryLimit) throw;
    shapes_ = {old};
    preconditioner_.emplace(system_, noise_, old, progress);
  }
  tolerateProducts();
  return true;
}

Solver::Outcome Solver::solve(ReadNumbers values, Goal goal, Portion progress) {
  ConjugateGradients state(job_, copyOf(job_, values));
  system_.removePolynomial(state.residual);
  const double first = state.residualNorm();
  Outcome best{zeros(job_, values.size()), first <= goal.residual};
  double least = first;
  for (Headway headway(0); !best.converged;) {
    const Portion step = progress.part(headway.best(), std::min(headway.best() + 0.02, 1.0));
    job_.progress().confineTo(step);
    bool isSound = state.turn(preconditioner_->apply(state.residual));
    const double error = std::sqrt(std::abs(state.errorEnergy) / state.solutionEnergy);
    if (goal.energy > 0 && (error <= goal.energy || state.errorEnergy == 0)) return {std::move(state.solution), true};
    if (isSound) {
      const Numbers product = multiply(state.direction, goal.residual);
      // A direct solution is taken whole. Where A is singular to rounding, the best step could not be measured.
      const bool isDirect = preconditioner_->isExact() && state.solutionEnergy == 0;
      isSound = isDirect ? state.advanceBy(1, product) : state.advance(product);
      if (isDirect) state.restart();
      iterations_ += preconditioner_->isExact() ? 0 : 1;
    }

    const double norm = state.residualNorm();
    if (norm < least) best = {copyOf(job_, state.solution), norm <= goal.residual};
    least = std::min(least, norm);
    // The residual often rises at first, while the error falls from the start.
    const double aim = goal.energy > 0 ? goal.energy : goal.residual / first;
    headway.note(std::log(goal.energy > 0 ? error : std::min(norm / first, 10 * error)) / std::log(aim));
    if (best.converged || (isSound && !headway.isSlow() && !headway.hasStalled())) continue;
    if (strengthenPreconditioner(step)) {
      if (preconditioner_->isExact()) return solve(values, goal, progress);
      state.restart();
      headway = Headway(headway.best());
    } else if (!isSound || headway.hasStalled()) {
      break;
    }
  }
  return best;
}

}  // namespace fmm::fit
