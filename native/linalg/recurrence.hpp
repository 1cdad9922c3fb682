// Weight functions, each known by the three-term recurrence of its orthonormal polynomials.
#pragma once

#include <cstddef>
#include <vector>

namespace fmm {

/// x·pₖ = offDiagonal[k − 1]·pₖ₋₁ + diagonal[k]·pₖ + offDiagonal[k]·pₖ₊₁, for k < n.
struct Recurrence {
  /// n entries.
  std::vector<double> diagonal;
  /// n − 1 entries.
  std::vector<double> offDiagonal;
  /// The integral of the weight.
  double mass;
};

/// (1 − t)^α (1 + t)^β on [−1, 1], for α, β > −1, in the variable x = t − origin.
Recurrence jacobiRecurrence(size_t n, double alpha, double beta, double origin = 0);

/// ∫ (high − x)^α (x − low)^β dx over [low, high], divided by `unit`.
double jacobiMass(double alpha, double beta, double low, double high, double unit);

/// 1 on [−1, 1].
inline Recurrence legendreRecurrence(size_t n) { return jacobiRecurrence(n, 0, 0); }

/// x^α e^(−x) on [0, ∞), for α > −1.
Recurrence laguerreRecurrence(size_t n, double alpha = 0);

/// e^(−x²) on the whole line.
Recurrence hermiteRecurrence(size_t n);

}  // namespace fmm
