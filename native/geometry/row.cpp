#include "geometry/row.hpp"

#include "geometry/hulls.hpp"

namespace fmm {

void flattenIntoRow(Job& job, const Points& points, LeafCapacity capacity, Tree& tree) {
  Array<Box> boxes(1, tree.boxes[0], job.budget());
  for (const BoxIndex index : leavesOf(job, tree)) {
    const Box& leaf = tree.boxes[index];
    Box& last = boxes.back();
    if (boxes.size() > 1 && leaf.sources.end - last.sources.begin <= capacity.sources &&
        leaf.targets.end - last.targets.begin <= capacity.targets) {
      last.sources.end = leaf.sources.end;
      last.targets.end = leaf.targets.end;
    } else {
      boxes.push_back({leaf.sources, leaf.targets, {}, 0, 1, 0});
    }
  }
  const Range cells{1, static_cast<BoxIndex>(boxes.size())};
  boxes[0].children = cells;
  tree.boxes = std::move(boxes);
  tree.levels = {{0, 1}, cells};

  const Hulls hulls(job, tree, points);
  tree.cubes.resize(cells.end);
  for (BoxIndex b = 0; b < cells.end; ++b) {
    Bounds both = hulls.ofSources(b);
    both.include(hulls.ofTargets(b));
    tree.cubes[b] = enclosingCube(both, 1);
  }
}

}  // namespace fmm
