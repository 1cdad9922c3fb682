#include "methods/skeleton/operators/survey.hpp"

#include "base/norm.hpp"
#include "methods/skeleton/operators/examination.hpp"
#include "methods/skeleton/operators/pair_tree.hpp"

namespace fmm {
namespace {

/// The two ends, and pairs of consecutive points, so that entries next to the diagonal are among those of the grid.
Array<uint32_t> surveyLines(Job& job, const PointSet& set) {
  constexpr size_t pairs = 128;
  const uint32_t last = set.all().end - 1;
  Array<uint32_t> lines({0, last}, job.budget());
  appendSpread(lines, set.all(), pairs);
  for (size_t i = lines.size(); i-- > 0;) lines.push_back(std::min(lines[i] + 1, last));
  sortDistinct(lines);
  return lines;
}

BoxSample sampleOfLeaf(Job& job, const PointSet& set, Range points, size_t cells) {
  Array<uint32_t> all(job.budget());
  appendSpread(all, points, points.size());
  return {job, cellsOf(job, set, points, cells), all};
}

/// There a smooth kernel varies too fast for a few cells to predict: beside the diagonal, and between the two ends of a
/// line, where a periodic kernel is singular again.
bool isNearSingularity(const Tree& tree, const Points& points, Entry entry) {
  const PairOfBoxes leaves = leavesAround(tree, entry);
  const double margin = 2.5 * std::max(tree.cubes[leaves.target].width, tree.cubes[leaves.source].width);
  const double gap = gapBetween(tree, leaves);
  if (gap < margin) return true;
  const double* x = points.sources.coordinates[0];
  return tree.dim == 1 && gap > x[points.sources.slots() - 1] - x[0] - 2 * margin;
}

}  // namespace

KernelSurvey::KernelSurvey(Job& job, const Points& points, const KernelMatrix& matrix) {
  const Array<uint32_t> targets = surveyLines(job, points.targets()), sources = surveyLines(job, points.sources);
  Array<double> values(targets.size() * sources.size(), job.budget());
  const EntryBlock grid{targets, sources, values.data(), 1, targets.size()};
  matrix.fill({&grid, 1});

  std::vector<Norm> rows(targets.size()), columns(sources.size());
  Norm size, differences;
  double largest = 0;
  for (size_t j = 0; j < sources.size(); ++j) {
    for (size_t i = 0; i < targets.size(); ++i) {
      if (points.targetsAreSources() && i == j) continue;
      for (Norm* norm : {&rows[i], &columns[j], &size}) norm->add(grid.at(i, j));
      const double difference = points.targetsAreSources() ? std::abs(grid.at(i, j) - grid.at(j, i)) : 0;
      differences.add(difference);
      if (difference > largest) leastSymmetric = {targets[i], sources[j]};
      largest = std::max(largest, difference);
    }
  }
  if (largest > 0) asymmetry = differences.value() / size.value();

  for (const auto& [lines, length] : {std::pair{&rows, sources.size()}, {&columns, targets.size()}}) {
    for (const Norm& line : *lines) {
      const double typical = line.value() / std::sqrt(static_cast<double>(length));
      if (typical > 0 && (weakestLine == 0 || typical < weakestLine)) weakestLine = typical;
    }
  }
}

void confirmSuspects(Job& job, const Tree& tree, const Points& points, const KernelMatrix& matrix,
                     EntryTolerance tolerance, size_t rank, Array<Entry>& suspects) {
  std::erase_if(suspects, [&](Entry entry) { return isNearSingularity(tree, points, entry); });
  // One suspect for 64 boxes keeps the cost below 1% of a plan.
  const size_t count = std::min(suspects.size(), 4 + tree.boxes.size() / 64);
  const auto suspectAt = [&](size_t i) { return suspects[sampleIndex(i, count, suspects.size())]; };
  // Few cells, so that most of a leaf's points have to be predicted.
  const auto samplesOf = [&](size_t i) {
    const PairOfBoxes leaves = leavesAround(tree, suspectAt(i));
    return std::pair{sampleOfLeaf(job, points.targets(), tree.boxes[leaves.target].targets, rank + 4),
                     sampleOfLeaf(job, points.sources, tree.boxes[leaves.source].sources, rank + 4)};
  };
  Array<double> misses(count, job.budget());
  studyBlocks(
      job, matrix, count,
      [&](size_t i) {
        auto [targets, sources] = samplesOf(i);
        return BlockSlots{std::move(targets.slots), std::move(sources.slots)};
      },
      [&](size_t i, const BlockSlots&, MatrixView entries) {
        const auto [targets, sources] = samplesOf(i);
        misses[i] = examine(job, entries, targets, sources, tolerance, SIZE_MAX).miss;
      },
      [](Range) {});

  Array<Entry> confirmed(job.budget());
  for (size_t i = 0; i < count; ++i) {
    if (misses[i] > Verdict::beyondDoubt) confirmed.push_back(suspectAt(i));
  }
  suspects = std::move(confirmed);
}

}  // namespace fmm
