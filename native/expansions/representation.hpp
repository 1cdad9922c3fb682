// What the passes add: a box's far field rounded to a few numbers. A multipole expansion stands for the sources in a
// box as seen from outside, a local expansion for distant sources as seen from inside. Every operator adds to its
// output.
#pragma once

#include <memory>
#include <span>

#include "base/planes.hpp"
#include "kernels/pair_sum.hpp"
#include "tree/cube.hpp"
#include "tree/offsets.hpp"

namespace fmm {

/// One input, in the tree's order.
struct FieldArrays {
  Quantities quantities;
  ReadPlanes sources, strengths, targets;
  WritePlanes fields;
};

inline FieldArrays inputOf(const PairArrays& arrays, Quantities quantities, size_t input) {
  return {quantities, arrays.sources, arrays.strengths.from(input * quantities.strengths()), arrays.targets,
          arrays.fields.from(input * quantities.fields())};
}

enum class Move {
  up,      ///< a child's multipole to its parent's
  across,  ///< a multipole to the local expansion of a well-separated box of its level
  down,    ///< a parent's local expansion to its child's
};

struct Transfer {
  const double* from;
  double* to;
  /// Across: the step from the source box to the target box, as the representation encodes it. Up and down: the
  /// child's diagonalOfOctant.
  Offset offset;
};

/// Translates expansions. It holds scratch space, so each thread needs its own.
class Mover {
 public:
  virtual ~Mover() = default;

  /// Starts a run of transfers into boxes of `level`. They are gathered into batches, and all done after finish().
  virtual void begin(Move move, int level) = 0;
  virtual void add(std::span<const Transfer> transfers) = 0;
  virtual void finish() = 0;
  /// Gets multipoles, or nulls, once nothing more is added to them and before any is moved across.
  virtual void complete(int /*level*/, std::span<double* const> /*multipoles*/) {}
};

/// Applies all of a representation's operators.
class Expander : public Mover {
 public:
  virtual void formMultipole(const Cube& cube, int level, Range sources, double* multipole) = 0;
  virtual void formLocal(const Cube& cube, int level, Range sources, double* local) = 0;
  virtual void evaluateMultipole(const Cube& cube, int level, const double* multipole, Range targets) = 0;
  virtual void evaluateLocal(const Cube& cube, int level, const double* local, Range targets) = 0;
};

class Representation {
 public:
  virtual ~Representation() = default;

  /// The boxes above this level have no expansions.
  virtual int firstLevel() const = 0;
  /// Doubles in one multipole expansion of that level, and in a local one. Expansions start on cache lines.
  virtual size_t size(int level) const = 0;
  virtual size_t localSize(int level) const { return size(level); }
  /// The most boxes in one task. By default their expansions stay in the cache.
  virtual size_t boxesPerTask(int level) const { return 32768 / size(level); }
  /// Floating-point operations of one transfer across.
  virtual double flops(int level, Offset offset) const = 0;
  virtual std::unique_ptr<Expander> expander(const FieldArrays& arrays,
                                             const std::shared_ptr<Budget>& budget) const = 0;
};

}  // namespace fmm
