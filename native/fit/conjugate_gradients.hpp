#pragma once

#include "base/precision.hpp"
#include "fit/vectors.hpp"

namespace fmm::fit {

/// The recurrences of preconditioned conjugate gradients for A·x = b, from x = 0.
struct ConjugateGradients {
  ConjugateGradients(Job& job, Numbers b)
      : job(job), solution(zeros(job, b.size())), direction(zeros(job, b.size())), residual(std::move(b)) {}

  double residualNorm() const { return std::sqrt(dot(job, residual, residual)); }

  /// Takes M·residual, and finds the next direction. False if M is not positive definite to rounding.
  bool turn(ReadNumbers preconditioned) {
    const double last = std::exchange(errorEnergy, dot(job, residual, preconditioned));
    if (!(errorEnergy > 0 && errorEnergy < infinity)) return false;
    const double kept = errorEnergy / last;
    forEachIndex(job, direction.size(), [&](uint32_t i) { direction[i] = preconditioned[i] + kept * direction[i]; });
    return true;
  }

  /// Takes A·direction, and moves along the direction. False if A is not positive definite to rounding.
  bool advance(ReadNumbers product) { return advanceBy(errorEnergy / dot(job, direction, product), product); }
  bool advanceBy(double step, ReadNumbers product) {
    if (!(step > 0 && step < infinity)) return false;
    addMultiple(job, step, direction, solution);
    addMultiple(job, -step, product, residual);
    solutionEnergy += step * errorEnergy;
    return true;
  }

  /// The directions so far are of no use with another M.
  void restart() { errorEnergy = infinity; }

  Job& job;
  Numbers solution, direction, residual;
  /// rᵀMr, which is about the square of the error in A's norm, and xᵀAx.
  double errorEnergy = infinity, solutionEnergy = 0;
};

}  // namespace fmm::fit
