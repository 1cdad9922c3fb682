// Interaction lists for any rule of separation. The tree is walked in pairs of boxes, level by level: a pair that can
// neither be left out nor meet through expansions is replaced by its children's pairs, down to the leaves.
#pragma once

#include "passes/interactions.hpp"

namespace fmm {

/// Says which boxes may meet through expansions. It treats a pair the same in both directions.
class Separation {
 public:
  /// What one level asks for.
  struct Census {
    struct Count {
      uint64_t boxPairs = 0;
      double pointPairs = 0;
      bool operator==(const Count&) const = default;
    };
    /// The pairs of boxes of this level that do not touch, by the shape of their step.
    ByShape<Count> shapes;
    /// Whether boxes of this level lie apart from coarser leaves.
    bool hasWOrX = false;
  };

  virtual ~Separation() = default;

  /// Whether boxes whose points are at least so far apart meet at all.
  virtual bool matters(BoxIndex /*source*/, BoxIndex /*target*/, double /*distance*/) const { return true; }
  /// Without one, prepare() is not called, and the walk is much cheaper.
  virtual bool needsCensus() const { return true; }
  /// Called for each level in turn, before the questions about it. Those come from any thread.
  virtual void prepare(Job& job, int level, const Census& census) = 0;
  /// Whether two boxes of this level meet by M2L. `pointPairs` is infinite unless both are leaves.
  virtual bool admitsM2L(int level, Step step, double pointPairs) const = 0;
  /// Whether an expansion of this level, in place of so many points, may meet a coarser leaf's points by M2P or P2L.
  virtual bool meetsPoints(int level, Distances distances, uint32_t points) const = 0;
};

class StoredLists final : public Interactions {
 public:
  StoredLists(Job& job, const Tree& tree, Separation& separation);

  bool meetsItself(BoxIndex leaf) const override;
  void findUWX(BoxIndex box, UWXLists& lists) const override;
  void addM2L(Range boxes, const ExpansionStore& store, Array<Transfer>& scratch,
              Translator& translator) const override;
  std::vector<M2LCount> countM2L(Job& job) const override;

  size_t bytes() const;

 private:
  enum Kind { u, v, w, x, split, kinds };

  struct Entry {
    BoxIndex source, target;
    /// Most steps are those between cousins, and take less room as a Step::place. The others are found again.
    uint32_t place;
  };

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

  Step stepOf(Entry entry) const;

  const Tree& tree_;
  std::vector<List> lists_;
};

}  // namespace fmm
