#pragma once

namespace fmm {

/// Bonnet's recurrence, written so that its coefficients round little: Pₙ₊₁ = xPₙ + n/(n + 1)·(xPₙ - Pₙ₋₁).
inline double nextLegendre(int n, double x, double current, double previous) {
  return x * current + n / (n + 1.0) * (x * current - previous);
}

}  // namespace fmm
