// The Fourier series of the smooth part of a periodic sum.
//
// An open direction gets a period too, so long that the images along it have faded. Only the waves that are constant
// along the lattice never fade. For those, the kernel is cut off beyond the farthest pair (Vico, Greengard and
// Ferrando, 2016), which also fixes the constants of slabs and wires.
#pragma once

#include "ewald/split.hpp"
#include "pairs/screen.hpp"

namespace fmm {

/// The lattice's vectors, and then those that are made up for the open directions.
std::array<Vector, 3> periodsOf(const Kernel& kernel, const UnitCell& cell, const EwaldSplit& split);

/// How many times a wave within the bandwidth can repeat along that period.
inline double mostMultiplesOf(Vector period, const EwaldSplit& split) {
  return std::floor(split.bandwidth * period.length() / (2 * std::numbers::pi) * (1 + 1e-9));
}

/// That of the longest wave along the lattice.
double lowestWavenumber(const Lattice& lattice);

class Spectrum {
 public:
  /// `screen` is null for a Gaussian. All must outlive it.
  Spectrum(const Kernel& kernel, const UnitCell& cell, const EwaldSplit& split, const Screen* screen);

  /// The coefficient of a wave, from the squares of its wavenumbers along the lattice and across it. For a kernel with
  /// addWave(), it is that of the scalar solution behind it.
  double at(double along, double across) const;
  /// Replaces the squares of many wavenumbers by their coefficients, for a kernel that suits a mesh and no open
  /// direction.
  void atEach(std::span<double> squares) const;

 private:
  double inSpace(double along, double across, double area) const;
  double cutOff(double square, double area) const;

  const Kernel& kernel_;
  const UnitCell& cell_;
  const EwaldSplit& split_;
  const Screen* screen_;
  double lambda_;
  /// How many directions are open in the space of the kernel's equation, and the product of the periods of those that
  /// the points have.
  int open_;
  double area_ = 1;
  /// Where the Green's function of those directions is cut off. There it has this value, and this flux leaves it.
  double radius_, edge_ = 0, flux_ = 1;
};

}  // namespace fmm
