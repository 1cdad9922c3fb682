// Ewald's split of a kernel into a smooth part and one of short range.
//
// The smooth part is the kernel's convolution with a bump, Kaiser's window on a ball. Outside the ball that is the
// kernel itself, by the mean value property, so the short part ends there exactly. Inside, it is a polynomial in r².
// For the same error, this takes a third fewer waves along each axis than Ewald's Gaussian (Liang, Lu, Barnett,
// Greengard and Jiang, 2025, use the prolate function, which this window nearly is).
#pragma once

#include <vector>

#include "base/precision.hpp"
#include "pairs/kernel.hpp"

namespace fmm {

class Screen {
 public:
  /// For a kernel that solves one of the equations of Periodicity. `cutoff` is the ball's radius.
  Screen(const Kernel& kernel, double cutoff, double sharpness);

  /// The product of cutoff and bandwidth with which the waves that are left out make a relative `error`.
  static double sharpnessFor(const Kernel& kernel, int derivatives, double error);

  /// The bump's Fourier transform at a wavenumber of at most sharpness/cutoff, from its square.
  double transform(double square) const;
  /// The same for many, which it replaces, if the kernel is not biharmonic. It is far faster, and loses a digit.
  void transformEach(std::span<double> squares) const;
  /// The Factors of the smooth part at r = 0.
  std::array<double, 4> atZero() const;
  /// The transform is 1 - spread·k² + ..., for a kernel without a screening length.
  double spread() const { return isBiharmonic_ ? 0 : spread_; }

  double cutoff, sharpness;
  /// The Factors of the smooth part, by falling power of 2r²/cutoff² - centre. About the middle, long polynomials
  /// cancel least. Floats have short ones, whose rounding then falls with the smooth part towards the many outer pairs.
  template <class Real>
  static constexpr double centre = sizeof(Real) == 4 ? 2 : 1;
  template <class Real>
  using Powers = std::vector<std::array<Real, 4>>;
  std::pair<Powers<double>, Powers<float>> powers;

 private:
  bool isBiharmonic_;
  double spread_;
  /// By falling power of 1 - (k·cutoff/sharpness)².
  std::vector<Extended> transform_;
};

/// The kernel's short part.
Kernel screened(Kernel kernel, double cutoff, double sharpness);

}  // namespace fmm
