#include "geometry/uniform_tree.hpp"

namespace fmm {
namespace {

/// Below a leaf of the adaptive tree, its points are taken to spread evenly.
std::vector<GridCensus> takeCensus(const Tree& adaptive) {
  std::vector<GridCensus> census(adaptive.levels.size());
  for (const Box& box : adaptive.boxes) {
    const double sources = box.sources.size(), targets = box.targets.size();
    double cells = 1;
    for (int level = box.level; level <= (box.isLeaf() ? adaptive.depth() : box.level); ++level) {
      census[level].cells += std::min(cells, std::max(sources, targets));
      census[level].sourceCells += std::min(cells, sources);
      census[level].targetCells += std::min(cells, targets);
      census[level].pairs += sources * targets / cells;
      cells *= 1 << adaptive.dim;
    }
  }
  return census;
}

}  // namespace

Points buildUniformTree(Job& job, const Cube& root, LeafCapacity capacity, const Cloud& sources, const Cloud* targets,
                        Tree& tree, const DepthChoice& chooseDepth) {
  std::optional points = buildTree(job, root, capacity, sources, targets, tree);
  const int depth = chooseDepth(takeCensus(tree));
  if (std::ranges::find_if(tree.boxes, &Box::isLeaf)->level < depth) {
    points.reset();
    tree = Tree(*tree.domain, job.budget());
    points = buildTree(job, root, capacity, sources, targets, tree, depth);
  }

  tree.cutBelow(depth);
  return std::move(*points);
}

}  // namespace fmm
