// The way out: from the engine's planes to the fields that the caller asked for.
#pragma once

#include "plan/problem.hpp"
#include "tree/point_set.hpp"

namespace fmm {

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
};

/// Empty for a field that is not wanted.
using Readout = ByField<std::vector<Reading>>;

Readout readoutOf(const Options& options, const Input& input);

/// Has the results' fresh pages mapped while the next loop computes.
void prefaultSoon(Job& job, std::span<const Output> outputs);

/// Writes the results in the caller's order and units. Throws Failure::outOfRange if one is not finite.
void writeOutput(Job& job, const Options& options, const PointSet& targets, const Input& input, int lengthExponent,
                 ReadPlanes fields, Output& output);

}  // namespace fmm
