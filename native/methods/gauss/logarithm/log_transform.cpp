#include "methods/gauss/logarithm/log_transform.hpp"

namespace fmm::log_gauss {

Work logTransform(Job& job, const Problem& problem, std::span<double> logs, Stopwatch& watch) {
  if (logs.empty()) return {};
  Metric metric{problem.sources.dim, {}};
  for (int axis = 0; axis < metric.dim; ++axis) metric.scale[axis] = 2 / problem.bandwidth[axis];
  const SourceTree tree(job, metric, problem.sources, problem.weights);

  Array<Target> targets(problem.targets.size(), job.budget());
  job.forEachBlock(targets.size(), pointsPerTask, [&](Range range) {
    for (uint32_t i = range.begin; i < range.end; ++i) targets[i] = {positionIn(problem.targets, i), 0, 0, 0, 0, i};
  });
  // Each group forms its own moments, so their number is bounded.
  constexpr size_t mostGroups = 64, smallestGroup = 256;
  size_t groupSize = smallestGroup;
  while (groupSize * mostGroups < targets.size()) groupSize *= 2;
  // Within a group too, so that one target finds in the cache what the last one needed.
  sortIntoRuns(job, metric, std::span(targets), smallestGroup);
  watch.lap(Phase::tree);

  std::vector<Work> works(Job::blocksIn(targets.size(), groupSize));
  job.progress().expectStages(1);
  job.progress().beginStage(works.size());
  job.share(works.size(), [&](Tasks& tasks) {
    Walk walk(job, metric, tree, problem.tolerance);
    for (size_t group = 0; tasks.next(group); job.progress().advance(1)) {
      const Range range = Job::blockOf(targets.size(), groupSize, group);
      works[group] = walk.run({targets.data() + range.begin, range.size()}, logs);
    }
  });
  watch.lap(Phase::near);

  Work all;
  for (const Work& work : works)
    all = {all.pairs + work.pairs, all.series + work.series, std::max(all.degree, work.degree)};
  return all;
}

}  // namespace fmm::log_gauss
