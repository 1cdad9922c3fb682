// What one call of a P2P loop works on: some rows, and a tile of columns.
#pragma once

#include "base/planes.hpp"
#include "base/precision.hpp"
#include "pairs/quantities.hpp"

namespace fmm {

struct Kernel;

inline constexpr int tileCapacity = 512;

/// The columns are copied side by side, so that the loop sees one long aligned range that fits the first-level cache.
template <class Real>
struct Tile {
  /// An odd number of cache lines, and not close to a multiple of 4096 bytes. Otherwise loads would be taken to depend
  /// on the last stores to another plane.
  static constexpr ptrdiff_t stride = tileCapacity + (sizeof(Real) == 4 ? 80 : 72);

  /// With floats, a coordinate is an offset from the middle of the rows, as the sum of two floats. The planes of the
  /// second ones follow those of the first.
  static constexpr int parts = sizeof(Real) == 4 ? 2 : 1;

  /// Strengths and fields hold the planes of one input after those of the other.
  struct Rows {
    PlaneView<const Real> coordinates, strengths;
    PlaneView<Real> fields;
    int count;
  };

  Rows rows;
  int inputs;
  /// Of the columns. Their coordinates are negated, since an addition can take either operand from memory. They have
  /// fields in mutual pairing alone.
  Real *coordinates, *strengths, *fields;
  int size;
  /// No row coincides with a column before this one.
  int apart;
  /// In mutual pairing, the column that is the first row.
  int64_t firstRow;
  /// Below these squared distances, one float for each coordinate is too coarse, and then two are.
  Real closeSquare, leastSquare;

  /// Changes the sign of the reactions in the fields that have a bit in `odd`.
  void turnReactions(int fieldsPerInput, uint64_t odd) const;
  /// A mutual row stops short of its own column. This adds each charge, times `value`, to its own potential.
  void addSelfTerms(Quantities quantities, double value) const;
};

/// One copy of the loop, for either type. It adds to the fields, except that it sets the rows' floats. It returns false
/// if floats have turned out too coarse or too narrow in range. The fields are then worthless.
struct P2PLoop {
  template <class Real>
  using Run = bool (*)(const Kernel& kernel, const Tile<Real>& tile);

  Run<float> withFloats = nullptr;
  Run<double> withDoubles = nullptr;
};

}  // namespace fmm
