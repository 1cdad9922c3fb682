// The Gaussian g(u) = e^(-u²/2) between two intervals. Lengths are in units of σ.
//
// With the Hermite functions hₙ = (-1)ⁿ·g⁽ⁿ⁾, a source at y has the Hermite series g(x - y) = Σ hₙ(x)·yⁿ/n!. Its Taylor
// series about a target's centre, at the distance D, is g(D + x - y) = Σ hₘ₊ₙ(D)·(-x)ᵐ/m!·yⁿ/n!. The powers in it are
// economised, that is, traded for Chebyshev polynomials. Cut off there, the same accuracy takes far fewer terms.
#pragma once

#include <vector>

#include "base/precision.hpp"

namespace fmm {

/// h₀(u) to h_(count-1)(u).
std::vector<Extended> hermiteFunctions(Extended u, int count);

/// The matrix M, with M[m][n] at n·terms + m, for which g(distance + radius·(s - t)) ≈ Σ Tₘ(s)·M[m][n]·Tₙ(t) on
/// -1 <= s, t <= 1.
std::vector<double> hermiteToTaylor(Extended distance, Extended radius, int terms);

/// An estimate of the first Chebyshev coefficient that so many terms leave out, at the worst distance.
double truncationError(double radius, int terms);

/// How much hermiteToTaylor loses to cancellation.
double translationRounding(double radius);

}  // namespace fmm
