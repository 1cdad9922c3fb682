// A low-rank form of the kernel between two boxes, which serves every pair of that width and shape.
//
// Pivoted QRs of a sample pick rows I and a skeleton J of points, with K(x, y) ≈ K(x, J)·L(y) and L(y) = K(I, J)⁻¹K(I,
// y). The matrix is symmetric, so the same skeleton serves the targets: K(x, y) ≈ L(x)ᵀ·K(J, J)·L(y). Then L is
// expanded in polynomials.
#pragma once

#include <optional>

#include "linalg/dense.hpp"
#include "methods/chebyshev/operators/box_pair.hpp"
#include "methods/chebyshev/operators/terms.hpp"

namespace fmm {

/// With t(x) the values of the terms, each divided by its weight, component c of the kernel is t(x)ᵀ·out[c]·inᵀ·t(y).
struct LowRank {
  /// The root mean square of a term.
  static double weightOf(Terms::Powers powers);

  std::vector<Terms::Powers> terms;
  /// One row for each term.
  Dense in;
  /// The rows of one component after those of the other.
  Dense out;
};

struct SkeletonGoal {
  /// That of the polynomials along each axis.
  int degree;
  /// Root mean square errors of the entries: for picking the skeleton, and for what is trimmed from the result.
  double pickingError, trimmingError;
  /// Scales the size of the sample.
  double thoroughness;
};

/// Nothing if the kernel is not finite, or has no low rank.
std::optional<LowRank> skeletonise(Job& job, const BoxPair& pair, SkeletonGoal goal);

/// The root mean square error at points that played no part in the above.
double errorOf(Job& job, const LowRank& form, const BoxPair& pair);

}  // namespace fmm
