// Local kriging: the error of the best prediction of one point's value from those of its neighbours.
#pragma once

#include "base/isa.hpp"
#include "fit/polynomials.hpp"
#include "fit/profile.hpp"

namespace fmm::fit {

/// The vector l with a last entry of 1 that is orthogonal to the polynomials, and has about the least variance lᵀAl.
struct Stencil {
  static constexpr size_t widest = 128;

  /// The references come first, as in a DenseSystem, and the centre last.
  std::array<uint32_t, widest> slots;
  /// The references' Lagrange basis, at each of the points.
  std::array<std::array<double, widest>, Monomials::most> lagrange;

  std::array<double, widest> coefficients;
  double variance;
};

/// What a batch of stencils shares.
struct StencilProblem {
  /// As many as the widest vector has lanes.
  static constexpr size_t batch = 8;
  /// In doubles.
  size_t workspace() const { return batch * width * (width + 3 + 2 * references); }

  const Profile& profile;
  /// By slot.
  std::span<const Vector> points;
  std::span<const double> noise;
  size_t width, references;
};

/// Finds the coefficients and variances, with one stencil in each lane. False if the kernel is not positive definite.
template <Isa>
bool solveStencilsFor(const StencilProblem& problem, std::span<Stencil> stencils, double* workspace);

}  // namespace fmm::fit
