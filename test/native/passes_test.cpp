// The upward and the downward pass as separate calls over a store of expansions.
#include "harness.hpp"
#include "methods/harmonic/operators/harmonic.hpp"
#include "passes/far_field.hpp"
#include "passes/standard_lists.hpp"
#include "truth.hpp"

namespace fmm::test {
namespace {

const Test separate("the downward pass takes the distant sources from the store alone", [] {
  // Two clouds far apart have no U, W or X lists between them.
  Scene scene({3}, cubeAt({0.1, 0.1, 0.1}, 0.1), 300, cubeAt({0.8, 0.7, 0.8}, 0.1), 300);
  Job& job = scene.job;
  const auto cloudOf = [&](const Planes& planes) {
    std::vector<double> numbers(3 * planes.points());
    for (size_t i = 0; i < numbers.size(); ++i) numbers[i] = planes[i % 3][i / 3];
    return Cloud(job, numbers, 3, "points");
  };
  const Cloud sources = cloudOf(scene.sources), targets = cloudOf(scene.targets);
  const Domain domain(3, {{0, 0, 0}, {0.9, 0.9, 0.9}});
  Tree tree(domain, job.budget());
  const Points points = buildTree(job, cubeAt({0.5, 0.5, 0.5}, 1), {20, 20}, sources, &targets, tree);
  scene.sources = points.sources.coordinates;
  scene.targets = points.targets().coordinates;

  const HarmonicRepresentation harmonics(job, 3, std::vector(tree.levels.size(), 20), 1, 0);
  ExpansionStore store(job, tree, harmonics);
  upwardPass(job, scene.quantities, {scene.sources.view(), scene.strengths.view(), {}, {}, 1}, store);
  downwardPass(job, scene.quantities, {{}, {}, scene.targets.view(), scene.fields.view(), 1},
               StandardLists(job, tree, 0), store);
  expectAtMost(scene.takeError(), 1e-8, "the error");
});

}  // namespace
}  // namespace fmm::test
