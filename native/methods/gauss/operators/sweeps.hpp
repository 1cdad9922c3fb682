// The order of work for separable translations on a sparse grid.
//
// A cell's series sums the moments of the (2·range + 1)^dim cells around it. Taken one axis at a time, that is
// dim·(2·range + 1) translations. The sums in between are kept only at places that lie on the way from a source to a
// target. Targets are served in batches, and an expansion's memory is used again once its last reader is done.
#pragma once

#include "methods/gauss/operators/cells.hpp"

namespace fmm {

class Sweeps {
 public:
  /// A place on the grid.
  using Key = std::array<int64_t, 3>;

  /// Stage 0 forms moments, stages 1 to dim translate along the axis dim - stage, and the last one evaluates.
  struct Node {
    Key key;
    /// Nodes of the stage before.
    Range inputs;
    /// In the first and the last stage. A crowded cell has several nodes, so that threads can share it.
    Range points;
    uint32_t cell;
    /// Where its expansion is kept.
    uint32_t slot;
  };

  /// Nodes of one stage that can run at the same time.
  struct Step {
    int stage;
    /// In `order`.
    size_t begin, end;
  };

  /// Cells meet if they are at most `range` apart on every axis.
  Sweeps(Job& job, int dim, std::span<const Cell> cells, int range, size_t nodesPerBatch);

  std::vector<Array<Node>> stages;
  Array<Step> steps;
  Array<uint32_t> order;
  uint32_t slots = 0;
  uint64_t translations = 0;

 private:
  void schedule(Job& job, size_t nodesPerBatch);
};

}  // namespace fmm
