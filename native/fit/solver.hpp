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

  /// For a result that was not as good as the solver believed. False if they are as accurate as they can be.
  bool sharpenProducts();

  /// It gives up where it makes too little headway, and returns the best that it has seen.
  Outcome solve(ReadNumbers values, Goal goal, Portion progress);
  /// Of all its solves. Those with a dense factor of the whole matrix only polish a direct solution, and do not count.
  size_t iterations() const { return iterations_; }

 private:
  /// A·direction less its polynomial part, with an error that a residual of that norm would not show.
  Numbers multiply(ReadNumbers direction, double residual);
  void tolerateProducts();
  /// False if there is no stronger one, or no memory for it.
  bool strengthenPreconditioner(Portion progress);

  const System& system_;
  Job& job_;
  Products& products_;
  ReadNumbers noise_;
  /// The one in use is the last.
  std::vector<Preconditioner::Shape> shapes_;
  std::optional<Preconditioner> preconditioner_;
  /// The loosest aim that does not slow the iteration, and a factor on every aim.
  double loosestAim_ = 0, caution_ = 1;
  size_t iterations_ = 0;
};

}  // namespace fmm::fit
