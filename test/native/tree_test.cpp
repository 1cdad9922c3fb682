#include <random>

#include "geometry/domain.hpp"
#include "geometry/lists.hpp"
#include "harness.hpp"

namespace fmm::test {
namespace {

/// Points that crowd towards x = 0 over 200 octaves on a line at 0.3, among even ones and copies of one.
std::vector<double> awkwardPoints(int dim, size_t count, uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto uniform = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
  std::vector<double> points;
  for (size_t i = 0; i < count; ++i) {
    for (int axis = 0; axis < dim; ++axis) {
      const double crowded = axis == 0 ? (i % 2 ? 1 : -1) * std::exp2(-200 * uniform()) : 0.3;
      points.push_back(i % 5 == 0 ? crowded : i % 5 == 1 ? 0.7 : 2 * uniform() - 1);
    }
  }
  return points;
}

struct Forest {
  Forest(int dim, bool separate)
      : sources(job, awkwardPoints(dim, 1500, 1), dim, "sources"),
        targets(job, awkwardPoints(dim, 700, 2), dim, "targets"),
        domain(dim, {{-1, -1, -1}, {1, 1, 1}}),
        points(buildTree(job, domain.rootFor(sources, 4, {}), {6, 4}, sources, separate ? &targets : nullptr, tree)) {}

  Job job{2, 0};

  Cloud sources, targets;
  Domain domain;
  Tree tree{domain, job.budget()};
  Points points;
};

const Test inside("every point lies inside its boxes, and keeps its identity", [] {
  for (int dim = 1; dim <= 3; ++dim) {
    const Forest forest(dim, false);
    const PointSet& set = forest.points.sources;
    expect(forest.tree.depth() > 150 && set.piles.size() == 1, "the tree is deep and has one pile");
    for (size_t b = 0; b < forest.tree.boxes.size(); ++b) {
      const Range range = forest.tree.boxes[b].sources;
      const Cube& cube = forest.tree.cubes[b];
      expect(!range.empty() && (range.size() <= 6 || !forest.tree.boxes[b].isLeaf()), "leaves are small");
      for (uint32_t slot = range.begin; slot < range.end; ++slot) {
        for (int axis = 0; axis < dim; ++axis) {
          expectAtMost(std::abs(cube.centre[axis].offsetOf(set.coordinates[axis][slot])), cube.width / 2, "an offset");
        }
      }
    }
    for (size_t i = 0; i < forest.sources.values.size(); ++i) {
      const int axis = static_cast<int>(i % dim);
      expect(set.coordinates[axis][set.slotOf[i / dim]] == forest.domain.normalise(forest.sources.values[i], axis),
             "slotOf is right");
    }
  }
});

void expectEachSourceOnce(const Forest& forest, const Lists& lists, BoxIndex leaf, std::array<size_t, 4>& listed) {
  const Tree& tree = forest.tree;
  std::vector<int> met(forest.points.sources.slots());
  const auto meet = [&](BoxIndex box, int list) {
    ++listed[list];
    for (uint32_t slot = tree.boxes[box].sources.begin; slot < tree.boxes[box].sources.end; ++slot) ++met[slot];
  };
  meet(leaf, 0);
  UWXLists found;
  std::vector<Lists::Cousin> cousins;
  for (BoxIndex box = leaf; box != 0; box = tree.boxes[box].parent) {
    lists.findUWX(box, found);
    for (const BoxIndex u : found.u) meet(u, 0);
    for (const BoxIndex w : found.w) meet(w, 2);
    for (const BoxIndex x : found.x) meet(x, 3);
    lists.findCousins(tree.boxes[box].parent, cousins);
    for (const Lists::Cousin cousin : cousins) {
      const Step offset = stepToOctant(tree.boxes[box].octant) - cousin.place;
      if (offset.isWellSeparated()) meet(cousin.box, 1);
      for (int axis = 0; axis < tree.dim; ++axis) {
        const ExactCoordinate from = tree.cubes[cousin.box].centre[axis], to = tree.cubes[box].centre[axis];
        const double step = (to.high - from.high) + (to.low - from.low);
        expect(step == offset[axis] * tree.cubes[box].width, "an offset is exact");
      }
    }
  }
  expect(std::ranges::all_of(met, [](int times) { return times == 1; }), "each source is met once");
}

const Test complete("the four lists give each leaf every source once", [] {
  for (int dim = 1; dim <= 3; ++dim) {
    for (const bool separate : {false, true}) {
      Forest forest(dim, separate);
      const Lists lists(forest.job, forest.tree, separate ? 0 : 2);
      std::array<size_t, 4> listed{};
      for (BoxIndex b = 0; b < forest.tree.boxes.size(); ++b) {
        if (forest.tree.boxes[b].isLeaf()) expectEachSourceOnce(forest, lists, b, listed);
      }
      expect(std::ranges::min(listed) > 0, "all four lists occur");
    }
  }
});

}  // namespace
}  // namespace fmm::test
