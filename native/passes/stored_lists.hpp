// Interaction lists for any rule of separation. The tree is walked in pairs of boxes, level by level: a pair that can
// neither be left out nor meet through expansions is replaced by its children's pairs, down to the leaves.
#pragma once

#include <map>
#include <optional>

#include "passes/interactions.hpp"

namespace fmm {

/// From a source box to a target box of its level, in box widths.
using Step = std::array<int32_t, 3>;

/// The longest to the shortest of a step's lengths along the axes. Steps of one shape differ by a symmetry of the cube.
Step shapeOf(Step step);

/// The nearest and the farthest that points in two boxes can be.
struct Distances {
  double nearest, farthest;
};

/// Says which boxes may meet through expansions. It treats a pair the same in both directions.
class Separation {
 public:
  /// What one level asks for.
  struct Census {
    struct Count {
      uint64_t boxPairs = 0;
      double pointPairs = 0;
    };
    /// The pairs of boxes of this level that do not touch, by the shape of their step.
    std::map<Step, Count> shapes;
    /// Whether boxes of this level lie apart from coarser leaves.
    bool uneven = false;
  };

  virtual ~Separation() = default;

  /// Whether boxes whose points are at least so far apart meet at all.
  virtual bool matters(BoxIndex /*source*/, BoxIndex /*target*/, double /*distance*/) const { return true; }
  /// Without one, prepare() is not called, and the walk is much cheaper.
  virtual bool needsCensus() const { return true; }
  /// Called for each level in turn, before the questions about it. Those come from any thread.
  virtual void prepare(Job& job, int level, const Census& census) = 0;
  /// The `offset` of the Transfer, or nothing. `pointPairs` is infinite unless both boxes are leaves.
  virtual std::optional<Offset> transfer(int level, Step step, double pointPairs) const = 0;
  /// Whether an expansion of this level, in place of so many points, may meet a coarser leaf's points.
  virtual bool meetsPoints(int level, Distances distances, uint32_t points) const = 0;
};

class StoredLists final : public Interactions {
 public:
  struct Entry {
    BoxIndex source, target;
    Offset offset;
  };

  StoredLists(Job& job, const Tree& tree, Separation& separation);

  bool meetsItself(BoxIndex leaf) const override;
  void findUneven(BoxIndex box, Lists::Uneven& lists) const override;
  void addTransfers(Range boxes, Expansions expansions, Array<Transfer>& scratch, Expander& expander) const override;

  /// The V lists of some boxes.
  std::span<const Entry> separated(Range boxes) const { return lists_[v].of(boxes); }

 private:
  enum Kind { u, v, w, x, split, kinds };

  struct List {
    explicit List(Job& job) : entries(job.budget()), starts(job.budget()) {}
    void sortByTarget(Job& job, size_t boxes);
    std::span<const Entry> of(Range boxes) const {
      return {entries.data() + starts[boxes.begin], entries.data() + starts[boxes.end]};
    }

    Array<Entry> entries;
    Array<size_t> starts;
  };

  class Walk;

  std::vector<List> lists_;
};

}  // namespace fmm
