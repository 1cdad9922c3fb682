// What the passes add: a box's far field rounded to a few numbers. A multipole expansion (M) stands for the sources in
// a box as seen from outside, and a local expansion (L) for distant sources as seen from inside. The operators are
// named after what they take and give, with P for points, and every one adds to its output.
#pragma once

#include <memory>
#include <span>

#include "geometry/step.hpp"
#include "pairs/p2p.hpp"

namespace fmm {

/// The highest order of any expansion.
inline constexpr int maxOrder = 100;

enum class Translation {
  m2m,  ///< a child's multipole to its parent's
  m2l,  ///< a multipole to the local expansion of a well-separated box of its level
  l2l,  ///< a parent's local expansion to its child's
};

/// The level that a translation into `level` reads.
constexpr int sourceLevelOf(Translation kind, int level) {
  return kind == Translation::m2m ? level + 1 : kind == Translation::l2l ? level - 1 : level;
}

/// One expansion to be translated.
struct Transfer {
  const double* from;
  double* to;
  /// For M2L, from the source box to the target box. For M2M and L2L, the child's diagonalOfOctant.
  Step step;
};

/// Holds scratch space, so each thread needs its own.
class Translator {
 public:
  virtual ~Translator() = default;

  /// Starts a run of transfers into boxes of `level`. They are gathered into batches, and all done after finish().
  virtual void begin(Translation kind, int level) = 0;
  virtual void add(std::span<const Transfer> transfers) = 0;
  virtual void finish() = 0;
  /// Gets multipoles, or nulls, once nothing more is added to them and before any M2L reads them.
  virtual void complete(int /*level*/, std::span<double* const> /*multipoles*/) {}
};

/// All of a representation's operators.
class Operators : public Translator {
 public:
  virtual void p2m(const Cube& cube, int level, const Sources& sources, double* multipole) = 0;
  virtual void p2l(const Cube& cube, int level, const Sources& sources, double* local) = 0;
  virtual void m2p(const Cube& cube, int level, const double* multipole, const Targets& targets) = 0;
  virtual void l2p(const Cube& cube, int level, const double* local, const Targets& targets) = 0;
};

class Representation {
 public:
  virtual ~Representation() = default;

  /// The boxes above this level have no expansions.
  virtual int firstLevel() const = 0;
  /// Doubles in one multipole expansion of that level, and in a local one. Expansions start on cache lines.
  virtual size_t size(int level) const = 0;
  virtual size_t localSize(int level) const { return size(level); }
  /// The most boxes in one task. By default their expansions fill 256 KB, and so stay in the cache.
  virtual size_t boxesPerTask(int level) const { return 32768 / size(level); }
  /// Floating-point operations of one M2L.
  virtual double flops(int level, Step step) const = 0;
  virtual std::unique_ptr<Operators> operators(Quantities quantities, const std::shared_ptr<Budget>& budget) const = 0;
};

}  // namespace fmm
