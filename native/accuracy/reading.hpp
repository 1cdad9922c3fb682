// How the numbers of a result follow from the engine's planes.
#pragma once

#include <array>
#include <vector>

#include "base/planes.hpp"

namespace fmm {

/// The potential, its gradient and its Hessian, by the order of the derivative.
inline constexpr std::array fieldNames{"potential", "gradient", "hessian"};
template <class T>
using ByField = std::array<T, fieldNames.size()>;

/// One number of each target's result. It is one plane, or for a complex kernel and charge the sum of two.
struct Reading {
  /// Real or imaginary, and the place among the target's numbers.
  int part, column;
  std::array<int, 2> planes;
  /// ±1, or 0 for a plane that is not used.
  std::array<double, 2> signs;

  double at(ReadPlanes fields, size_t slot) const {
    const double first = signs[0] * fields[planes[0]][slot];
    return signs[1] == 0 ? first : first + signs[1] * fields[planes[1]][slot];
  }

  /// For planes of magnitudes, which never cancel.
  Reading withoutSigns() const { return {part, column, planes, {1, signs[1] == 0 ? 0.0 : 1.0}}; }
};

/// Empty for a field that is not wanted.
using Readout = ByField<std::vector<Reading>>;

}  // namespace fmm
