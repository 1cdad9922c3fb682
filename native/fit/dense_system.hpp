#pragma once

#include "fit/polynomials.hpp"
#include "fit/profile.hpp"
#include "linalg/cholesky.hpp"
#include "linalg/dense.hpp"

namespace fmm::fit {

/// A point, and what its equation has on the diagonal beyond φ(0).
struct NoisyPoint {
  Vector at;
  double noise;
};

/// The equations of a few points, solved directly.
///
/// The first points are references, which determine a polynomial. Each other point a has a vector zₐ = eₐ - Σₖ
/// λₖ(a)·eₖ, with the references' Lagrange basis λ. These span the weights that are orthogonal to the polynomials, and
/// ZᵀAZ is positive definite.
class DenseSystem {
 public:
  DenseSystem(Job& job, const Profile& profile, std::vector<NoisyPoint> points, const Monomials& monomials);

  /// False if the kernel is not positive definite, even with the largest of these jitters.
  bool factor(Cholesky::Threads threads, std::span<const double> jitters = fit::jitters);

  /// Turns values into weights.
  void solve(std::span<double> values) const;
  const Cholesky& cholesky() const { return cholesky_; }

 private:
  void fillStrip(double jitter, size_t first, size_t rows, double* strip) const;

  const Profile& profile_;
  std::vector<NoisyPoint> points_;
  size_t references_;
  /// λₖ(a), and Aₐₖ - ½ Σₗ λₗ(a)·Aₗₖ. With these as Λ and G, ZᵀAZ = A - ΛGᵀ - GΛᵀ.
  Dense lagrange_, coupling_;
  Cholesky cholesky_;
};

}  // namespace fmm::fit
