// 1/r as a sum of plane waves. For z > 0,
//
//   1/r = ∫ e^(-λz)·J₀(λρ) dλ,  and J₀(λρ) is the mean over α of e^(iλ(x cos α + y sin α)).
//
// A Gauss rule takes the first integral, and the trapezoidal rule the second. The quadrature holds for 1 <= z <= 4 and
// |x|, |y| <= 4, which is where a box has the V list that lies above it.
#pragma once

#include <vector>

namespace fmm {

/// The waves of one λ.
struct WaveRing {
  double lambda, weight;
  /// They have α = πj/angles, for j < angles. Those of the other half of the circle are their conjugates.
  int angles;
  /// The waves of sources within one box have no terms e^(imα) that matter beyond this m.
  int azimuthal;
};

/// In rising λ. The absolute error is within a small multiple of `tolerance`.
std::vector<WaveRing> waveQuadrature(double tolerance);

}  // namespace fmm
