// Factors on errors that name no origin are margins chosen by judgement, and err towards a higher degree.
#include "methods/chebyshev/separation.hpp"

#include <limits>

#include "base/norm.hpp"
#include "methods/chebyshev/operators/tensor.hpp"
#include "pairs/radial_table.hpp"

namespace fmm {
namespace {

/// What a spectrum becomes on a box half as wide, if its coefficients have random signs.
std::vector<double> halved(std::span<const double> spectrum) {
  const MatrixView halving = AxisMap::halving(true).view(spectrum.size(), false);
  std::vector<double> result(spectrum.size());
  for (size_t j = 0; j < result.size(); ++j) {
    Norm size;
    for (size_t k = j; k < result.size(); ++k) size.add(halving(k, j) * spectrum[k]);
    result[j] = size.value();
  }
  return result;
}

}  // namespace

BoxPair ChebyshevSeparation::pairOf(int level, Step shape) const {
  return {representation_.kernel, std::ldexp(tree_.cubes[0].width, -level), shape};
}

void ChebyshevSeparation::prepare(Job& job, int level, const Census& census) {
  const bool inherits = representation_.levels.back().degree >= 0;
  representation_.levels.emplace_back();
  // The same error has twice the slope in a box half as wide.
  require(halved(std::exchange(spectrum_, {})),
          std::exp2(std::max(goal_.derivatives() - 1, std::min(goal_.derivatives(), 1))));
  int degree = inherits ? degreeAbove(spectrum_, 0.25) : -1;

  double pairs = 0, targets = 0;
  census.shapes.forEach([&](Step /*shape*/, Census::Count count) { pairs += count.pointPairs; });
  for (BoxIndex b = tree_.levels[level].begin; b < tree_.levels[level].end; ++b)
    targets += tree_.boxes[b].targets.size();
  findM2LOperators(job, level, census, pairs / std::max(targets, 1.0));
  for (const auto& m2l : representation_.levels[level].m2l) {
    require(m2l->spectrum, 1);
    degree = std::max(degree, m2l->degree);
  }

  finestScale_.reset();
  if (census.hasWOrX && goal_.hasNodeSums() && !(coarse_ && level <= coarse_->depth()))
    admitPoints(level, tree_.boxes[0].sources.size());
  if (finestScale_) degree = std::max(degree, degreeAbove(spectrum_, 1));
  representation_.levels[level].degree = std::min(degree, representation_.terms.maxDegree);
}

void ChebyshevSeparation::findM2LOperators(Job& job, int level, const Census& census, double sourcesPerTarget) {
  // Those that save the most come first, in case there is no room for all.
  std::vector<std::pair<Step, Census::Count>> shapes;
  census.shapes.forEach([&](Step shape, Census::Count count) { shapes.emplace_back(shape, count); });
  std::ranges::stable_sort(shapes, std::greater(), [](const auto& entry) { return entry.second.pointPairs; });

  // A round number: enough to share among threads, and few enough not to overshoot mostM2LBytes by much.
  constexpr size_t atOnce = 16;
  for (size_t first = 0; first < shapes.size() && bytes_ < mostM2LBytes; first += atOnce) {
    std::vector<std::shared_ptr<const M2LOperator>> found(std::min(atOnce, shapes.size() - first));
    job.forEach(found.size(), [&](size_t i) {
      const auto& [shape, count] = shapes[first + i];
      job.progress().advance(progressSteps / tree_.depth() / shapes.size());
      BoxPair pair = pairOf(level, shape);
      if (!goal_.couldRepay(pair, count.pointPairs)) return;
      const M2LGoal goal = goal_.forPair(pair, sourcesPerTarget);
      if (goal_.derivatives() > 0) pair.takeOffConstant();
      const std::vector<double> spectrum = pair.spectrum();
      const std::optional<int> degree = degreeFor(pair, spectrum, goal);
      if (degree && goal_.repays(pair, spectrum, *degree, count.boxPairs, count.pointPairs))
        found[i] = m2lOperatorFor(job, pair, spectrum, goal);
    });
    for (size_t i = 0; i < found.size(); ++i) {
      if (!found[i] || !found[i]->exists) continue;
      job.budget()->require(bytes_ += found[i]->bytes());
      representation_.levels[level].add(shapes[first + i].first, found[i]);
    }
  }
}

/// A coarser leaf is no nearer than the nearest box of this level that does not touch.
void ChebyshevSeparation::admitPoints(int level, double sourcesPerTarget) {
  const BoxPair pair = pairOf(level, {2, 0, 0});
  M2LGoal goal = goal_.forPair(pair, sourcesPerTarget);
  // The lines of a spectrum miss the mixed terms, and nothing checks these sums.
  goal.error /= 2;
  const std::vector<double> spectrum = pair.spectrum();
  const std::optional<int> degree = degreeFor(pair, spectrum, goal);
  const auto isLargeEnough = [&](const Box& box) {
    return outnumbersNodes(std::max(box.sources.size(), box.targets.size()), *degree);
  };
  const Range boxes = tree_.levels[level];
  if (!degree || std::ranges::none_of(std::span(tree_.boxes).subspan(boxes.begin, boxes.size()), isLargeEnough)) return;
  require(std::span(spectrum).first(*degree + 1), 2 / goal.error);
  const auto& table = representation_.kernel.table;
  finestScale_ = table ? std::min(table->function.finestScale(pair.width, 3 * pair.width), pair.width) / 2 : 0;
}

/// Twice, since a mutual direct sum serves both directions.
bool ChebyshevSeparation::outnumbersNodes(uint32_t points, int degree) const {
  return points > 2 * Tensor::cellsIn(tree_.dim, degree + 1);
}

void ChebyshevSeparation::require(std::span<const double> spectrum, double scale) {
  spectrum_.resize(std::max(spectrum_.size(), spectrum.size()));
  for (size_t k = 0; k < spectrum.size(); ++k) spectrum_[k] = std::max(spectrum_[k], scale * spectrum[k]);
}

bool ChebyshevSeparation::admitsM2L(int level, Step step, double pointPairs) const {
  const M2LOperator* const m2l = representation_.levels[level].m2lFor(step);
  return m2l && goal_.beatsPairs(*m2l, pointPairs);
}

bool ChebyshevSeparation::meetsPoints(int level, Distances distances, uint32_t points) const {
  if (!finestScale_ || !outnumbersNodes(points, representation_.levels[level].degree)) return false;
  const auto& table = representation_.kernel.table;
  return !table || table->function.finestScale(distances.nearest, distances.farthest) >= *finestScale_;
}

}  // namespace fmm
