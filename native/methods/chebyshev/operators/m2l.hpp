// The M2L operator for one shape of step: two thin matrices.
#pragma once

#include <optional>

#include "base/lasting.hpp"
#include "methods/chebyshev/operators/box_pair.hpp"

namespace fmm {

struct M2LOperator {
  /// Both sides of the matrices are padded to a multiple of this.
  static constexpr size_t padding = 4;

  size_t bytes() const;
  bool hasFloats() const { return !matrices.second.in.empty(); }
  double flops() const { return 2.0 * padding * static_cast<double>(usedColumns); }

  /// False if the kernel is too rough between these boxes.
  bool exists = false;
  /// The part of the kernel that the matrices leave out. It takes the total charge to the constant term.
  double constant = 0;
  size_t terms = 0, rank = 0;
  /// The highest degree among the terms, and how far into an expansion they reach, padded.
  int degree = 0;
  size_t span = 0;
  /// rank × terms, and for each component terms × rank. Both are column-major.
  template <class Real>
  struct Matrices {
    LastingArray<Real> in, out;
  };
  /// It has one kind: floats if their rounding is well within its error.
  std::pair<Matrices<double>, Matrices<float>> matrices;
  /// The entries fall with the degree and with the rank together, so each matrix is used only up to a staircase. For
  /// each `padding` rows, this is the number of leading columns that matter: first of `in`, and then of each `out`.
  LastingArray<uint32_t> widths;
  size_t usedColumns = 0;
  /// Where each term stands in an expansion, for each order of the axes. Padding points to `span`.
  std::array<LastingArray<uint32_t>, 6> places;
  /// The size of the field in each degree, over the error allowed.
  LastingArray<double> spectrum;
};

/// The root mean square error allowed in the entries, or instead a fixed degree.
struct M2LGoal {
  double error;
  int degree;
};

/// The degree that a spectrum calls for, or nothing if that is too high.
std::optional<int> degreeFor(const BoxPair& pair, std::span<const double> spectrum, M2LGoal goal);

/// From the cache if it is there. It runs on the calling thread, which may be in a task of a parallel loop.
std::shared_ptr<const M2LOperator> m2lOperatorFor(Job& job, const BoxPair& pair, std::span<const double> spectrum,
                                                  M2LGoal goal);

}  // namespace fmm
