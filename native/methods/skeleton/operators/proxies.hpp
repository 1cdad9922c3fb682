// A skeleton must hold for all distant points, but is built from a weighted sample of them, the proxies. They are
// points of the problem itself, so a kernel is never asked about a place where it may not be defined.
//
// The closest ones shape the skeleton, and are drawn by priority sampling with a score that falls with distance. Each
// shell beyond, the interaction list of an ancestor, adds a few that stand for all of its points. Those are spread
// over its space and not over its points: a skeleton that has only seen a dense cluster fails at a stray point.
#pragma once

#include "methods/skeleton/operators/skeletons.hpp"

namespace fmm {

class Proxies {
 public:
  /// `others` are the skeletons of the other side. For a `rich` skeleton, the neighbours count as distant too.
  Proxies(Job& job, const Tree& tree, const Lists& lists, const Skeletons& others, BoxIndex box, bool rich);

  /// Forgets all but the first `count` close points that would be drawn. Call it before any draw.
  void limit(size_t count);

  /// Adds about `count` proxies that have not been drawn before.
  void draw(size_t count);

  std::span<const uint32_t> slots() const { return slots_; }
  size_t draws() const { return draws_.size() - 1; }
  /// Where the proxies of that draw start in slots().
  size_t startOf(size_t draw) const { return draws_[draw].start; }

  /// With these weights, a sum of squares over the draws first <= d < last estimates the sum over all the distant
  /// points that earlier draws have left.
  void weigh(size_t first, size_t last, std::vector<double>& weights) const;

 private:
  struct Close {
    uint32_t slot;
    double weight, score, priority;
  };
  struct Shell {
    /// In `shellBoxes_`.
    Range boxes;
    size_t points;
    /// How many shells with points lie closer.
    size_t remoteness;
  };
  struct Origin {
    /// A place in `close_`, or past those a shell.
    size_t index;
    /// From a shell: how many points it would stand for if it were the only one drawn there.
    double points;
  };
  struct Draw {
    size_t start, closeTaken;
    /// A close point has been drawn so far with the chance min(1, threshold·score).
    double threshold;
  };

  static bool comesFirst(const Close& a, const Close& b) { return a.priority < b.priority; }
  void addClose(const Cube& cube, Range places, bool rich);
  void addShell(std::span<const BoxIndex> boxes, size_t remoteness);
  void addStrays(const Box& box, int descents);
  void drawFromShell(size_t shell, size_t samples);
  void drawNearEnds(size_t shell, size_t samples);

  const Tree& tree_;
  const Skeletons& others_;
  uint64_t salt_;
  Array<Close> close_;
  /// How many of those are strays, which the first draw takes whole.
  size_t strays_ = 0;
  std::vector<Shell> shells_;
  Array<BoxIndex> shellBoxes_;
  std::vector<Draw> draws_{{0, 0, 0}};
  Array<uint32_t> slots_;
  Array<Origin> origins_;
};

}  // namespace fmm
