#pragma once

#include "fit/kernel_sums.hpp"
#include "fit/preconditioner/preconditioner.hpp"

namespace fmm::fit {

/// Preconditioned conjugate gradients on the weights that are orthogonal to the polynomials. It starts with a cheap
/// preconditioner, and changes to a stronger one if that is too slow.
class Solver {
 public:
  /// One of them is given.
  struct Goal {
    /// For the norm of the residual.
    double residual = 0;
    /// For the error in A's norm, relative to the solution.
    double energy = 0;
  };
  struct Outcome {
    Numbers weights;
    bool converged;
  };

  /// `noise` must outlive it.
  Solver(const System& system, Products& products, ReadNumbers noise, Portion progress);

  /// Makes the products accurate enough that the solver's residual for these values is true down to that norm.
  void aimForResidual(ReadNumbers values, double residual);
  /// False if they are as accurate as they can be.
  bool sharpenProducts();
  /// The kernel's part of A·weights, as the solver sees it.
  Numbers roughSums(ReadNumbers weights) { return products_.times(weights, aim_); }

  /// It gives up where it makes too little headway, and returns the best that it has seen.
  Outcome solve(ReadNumbers values, Goal goal, Portion progress);
  /// Of all its solves. Those with a dense factor of the whole matrix only polish a direct solution, and do not count.
  size_t iterations() const { return iterations_; }

 private:
  void aimAt(double aim);
  /// False if there is no stronger one, or no memory for it.
  bool strengthenPreconditioner(Portion progress);

  const System& system_;
  Job& job_;
  Products& products_;
  ReadNumbers noise_;
  /// The one in use is the last.
  std::vector<Preconditioner::Shape> shapes_;
  std::optional<Preconditioner> preconditioner_;
  double aim_ = 0;
  size_t iterations_ = 0;
};

}  // namespace fmm::fit
