// Translation operators for the harmonic bases, by "point and shoot": turn the expansion until the step lies along an
// axis, translate along that axis, and turn back. The turn about the z axis is a phase for each coefficient, computed
// on the fly, so all steps with the same length and the same |z| share one table. Coefficients are in units of the
// box's width, so all levels share the tables too.
#pragma once

#include <memory>
#include <vector>

#include "base/job.hpp"
#include "methods/harmonic/operators/basis.hpp"
#include "methods/harmonic/operators/truncation.hpp"
#include "passes/representation.hpp"

namespace fmm {

template <class Real>
struct TranslationTableOf {
  bool empty() const { return axial.empty(); }
  size_t bytes() const { return (tilts.capacity() + axial.capacity()) * sizeof(Real); }

  int degree = 0;
  /// 3-D: the highest m that is kept along the axis.
  int azimuthal = 0;
  /// 3-D: the tilt of each degree in turn, column by column, with only the rows that are kept. An entry is a pair: one
  /// number for the cosines and one for the sines. The tilt back is the transpose.
  std::vector<Real> tilts;
  /// The translation along the axis, column by column: for each m in 3-D, else the one scaled Pascal matrix.
  std::vector<Real> axial;
  double flops = 0;
};
using TranslationTable = TranslationTableOf<double>;

/// An M2L as the sum of two. The terms from low degrees to low degrees are by far the largest, so floats are precise
/// enough for all others. Either part may be empty.
struct M2LTables {
  int degree = 0;
  TranslationTable leading;
  TranslationTableOf<float> trailing;
};

/// A step, as sign·(length·sin θ·cosine, length·sin θ·sine, length·cos θ) with cos θ >= 0.
struct Heading {
  double cosine = 1, sine = 0, sign = 1;
  /// For the step of an M2L, its place in `HarmonicTables::m2l`.
  int translation = 0;
};

struct HarmonicTables : HarmonicTruncation {
  /// M2L takes doubles for the terms that expansions of `leadingOrder` would have. It may be -1.
  HarmonicTables(Job& job, HarmonicTruncation truncation, int leadingOrder);

  size_t bytes() const;

  BasisTables basis;
  TranslationTable m2m, l2l;
  std::vector<M2LTables> m2l;
  ByStep<Heading> headings;
  /// By distance from the centre, in eighths of the box's width. The last entry serves all beyond it.
  std::array<int, 64> degreeByDistance{};
};

/// The tables for one step, of a degree up to the order.
TranslationTable makeTable(const HarmonicTables& tables, Translation kind, Step step, int degree);

/// From a cache of bounded size that all plans share.
std::shared_ptr<const HarmonicTables> tablesFor(Job& job, HarmonicTruncation truncation, int leadingOrder);

}  // namespace fmm
