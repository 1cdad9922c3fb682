// Gauss quadrature by the method of Golub and Welsch. For example, gaussQuadrature(legendreRecurrence(16)).
#pragma once

#include <optional>
#include <vector>

#include "linalg/recurrence.hpp"

namespace fmm {

/// ∫ f(x) w(x) dx ≈ Σ weights[k]·f(nodes[k]), with ascending nodes.
struct Quadrature {
  std::vector<double> nodes, weights;
};

/// The rule of n nodes that is exact for polynomials of degree below 2n. The nodes are the eigenvalues of the
/// recurrence's matrix, and a weight is the mass times the square of an eigenvector's first component. Tiny weights
/// keep their relative accuracy, and a zero diagonal gives an exactly symmetric rule.
///
/// Takes O(n²) operations on the calling thread. Throws Failure::outOfRange if the mass or a node overflows.
Quadrature gaussQuadrature(const Recurrence& recurrence);

/// The rule for (high − x)^α (x − low)^β on [low, high], or for its multiple whose integral is `mass`.
Quadrature jacobiQuadrature(size_t n, double alpha, double beta, double low, double high, std::optional<double> mass);

}  // namespace fmm
