// A cyclic convolution of real numbers in 3-D, by Fourier transforms in place.
#pragma once

#include "base/isa.hpp"
#include "base/job.hpp"

namespace fmm {

/// How the nodes of a mesh are stored: plane by plane along z, and row by row along y.
struct MeshShape {
  /// Rows and planes are filled up with zeros to whole vectors of any width.
  size_t padded(int axis) const { return (size[axis] + 7) / 8 * 8; }
  size_t planeSize() const { return padded(0) * padded(1); }
  /// A transform along z leaves this many wavenumbers that are not negative. Each takes two planes.
  size_t halfSpectrum() const { return size[2] / 2 + 1; }
  size_t storage() const { return 2 * halfSpectrum() * planeSize(); }

  std::array<size_t, 3> size;
};

/// Multiplies the wave with the indices (a, b, c) by factors[(c·size[0] + a)·padded(1) + b], for c in the half
/// spectrum. Opposite waves must have the same factor. The transforms are not normalised.
template <Isa>
void convolveFor(Job& job, const MeshShape& shape, const double* factors, double* nodes);

}  // namespace fmm
