// The three operators of the Gauss transform. The Gaussian is a product over the axes, and so are its expansions: a
// cell has terms^dim coefficients of Tᵢ(x)·Tⱼ(y)·Tₖ(z), with i running fastest.
#pragma once

#include <span>

#include "base/isa.hpp"
#include "base/planes.hpp"
#include "geometry/cube.hpp"

namespace fmm {

struct ExpansionShape {
  int dim, terms;

  size_t size() const { return size_t{1} * terms * (dim > 1 ? terms : 1) * (dim > 2 ? terms : 1); }
  /// The operators read a little past the end of an expansion, and of each column of a matrix.
  static constexpr size_t padded(size_t size) { return (size + 7) / 8 * 8; }
  size_t stride() const { return padded(size()) + 8; }
};

/// An expansion, and a matrix of hermiteToTaylor with its columns padded.
struct Shift {
  const double *expansion, *matrix;
};

struct CellOperators {
  /// Sets `moments` to those of the charges.
  void (*form)(ExpansionShape shape, const Cube& cell, ReadPlanes sources, const double* charges, Range points,
               double* moments);
  /// Sets `result` to the sum of the shifts along the slowest axis, which becomes the fastest. So `dim` translations
  /// in a row take each axis once, from the last to the first.
  void (*translate)(ExpansionShape shape, std::span<const Shift> shifts, double* result);
  /// Adds the series' value to the first plane of `fields`, and its gradient to the following ones.
  void (*evaluate)(ExpansionShape shape, const Cube& cell, ReadPlanes targets, Range points, const double* series,
                   bool gradient, WritePlanes fields);
};

template <Isa>
CellOperators cellOperatorsFor();

CellOperators cellOperators();

}  // namespace fmm
