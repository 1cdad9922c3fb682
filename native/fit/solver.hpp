#pragma once

#include "fit/kernel_sums.hpp"
#include "fit/preconditioner/preconditioner.hpp"

namespace fmm::fit {

/// Preconditioned conjugate gradients on the weights that are orthogonal to the polynomials.
class Solver {
 public:
  /// It stops when either is met.
  struct Goal {
    /// For the norm of the residual.
    double residual = 0;
    /// For the error in A's norm, relative to the solution.
    double energy = 0;
  };
  struct Outcome {
    Numbers weights;
    size_t iterations = 0;
    bool converged = false;
  };

  /// `noise` must outlive it.
  Solver(const System& system, Products& products, ReadNumbers noise, Portion progress);

  bool isDirect() const { return preconditioner_->isExact(); }
  /// It gives up where it makes too little headway, and returns the best that it has seen.
  Outcome solve(ReadNumbers values, Goal goal, Portion progress);

  /// These trade time for a better chance, and return false if there is nothing left to trade.
  bool sharpenProducts();
  bool strengthenPreconditioner(Portion progress);

 private:
  void prepare(Portion progress);
  void aimAt(double aim);

  const System& system_;
  Job& job_;
  Products& products_;
  ReadNumbers noise_;
  Preconditioner::Shape shape_;
  std::optional<Preconditioner> preconditioner_;
  double aim_ = 0;
};

}  // namespace fmm::fit
