// With random signs, the squares of the terms add up.
#include "methods/harmonic/level_shares.hpp"

#include <numeric>

#include "accuracy/sites.hpp"
#include "base/precision.hpp"

namespace fmm {
namespace {

using ByPower = std::array<double, LevelShares::steepest>;

/// Adds the squared terms of `count` sources at the distance with this square.
void addTerms(ByPower& sums, double count, double square) {
  // The floor keeps the steepest power in range.
  const double inverse = 1 / std::max(square, 1e-70);
  for (double& sum : sums) sum += count *= inverse;
}

/// The squared field at one point.
struct Sample {
  Sample(const Tree& tree, const Lists& lists, const PointSet& points, uint32_t slot) : byLevel(tree.levels.size()) {
    std::vector<Lists::Cousin> cousins;
    BoxIndex box = 0;
    while (!tree.boxes[box].isLeaf()) {
      lists.findCousins(box, cousins);
      box = tree.childWith(box, &Box::sources, slot);
      addVList(tree, box, cousins);
    }
    // The neighbours in other leaves are left out, which errs towards a higher order.
    const Range leaf = tree.boxes[box].sources;
    for (uint32_t other = leaf.begin; other < leaf.end; ++other) {
      double square = 0;
      for (int axis = 0; axis < 3; ++axis)
        square += std::pow(points.coordinates[axis][other] - points.coordinates[axis][slot], 2);
      if (square > 0) addTerms(whole, 1, square);
    }
  }

  void addVList(const Tree& tree, BoxIndex box, std::span<const Lists::Cousin> cousins) {
    std::array<double, 3 * longestCousinStep * longestCousinStep + 1> bySquare{};
    for (const Lists::Cousin cousin : cousins) {
      const Step step = stepToOctant(tree.boxes[box].octant) - cousin.place;
      if (step.isWellSeparated())
        bySquare[step.x * step.x + step.y * step.y + step.z * step.z] += tree.boxes[cousin.box].sources.size();
    }
    const double area = std::pow(tree.cubes[box].width, 2);
    for (size_t square = 4; square < bySquare.size(); ++square)
      addTerms(whole, bySquare[square], static_cast<double>(square) * area);
    // The degree of each step gives all sources about the same error, so they count as at the list's typical distance.
    addTerms(byLevel[tree.boxes[box].level], std::reduce(bySquare.begin(), bySquare.end()), 7.5 * area);
  }

  ByPower whole{};
  std::vector<ByPower> byLevel;
};

}  // namespace

LevelShares::LevelShares(const Tree& tree, const Lists& lists, const PointSet& points) : shares_(tree.levels.size()) {
  std::vector<Sample> samples;
  for (const uint32_t slot : typicalSlots(points, std::clamp<size_t>(points.slots() / 256, 48, 256), 21))
    samples.emplace_back(tree, lists, points, slot);

  for (size_t power = 0; power < steepest; ++power) {
    std::ranges::sort(samples, {}, [&](const Sample& sample) { return sample.whole[power]; });
    // The tolerance also holds for 100 targets that miss the loudest ones, but they all but surely meet the top tenth.
    for (const double loudest : {samples[samples.size() * 9 / 10].whole[power], infinity}) {
      double whole = 0;
      std::vector<double> parts(shares_.size());
      for (const Sample& sample : samples) {
        const double weight = sample.whole[power] > loudest ? loudest / sample.whole[power] : 1;
        whole += weight * sample.whole[power];
        for (size_t level = 0; level < parts.size(); ++level) parts[level] += weight * sample.byLevel[level][power];
      }
      for (size_t level = 0; level < parts.size(); ++level)
        shares_[level][power] = std::max(shares_[level][power], whole > 0 ? parts[level] / whole : 1);
    }
  }
}

}  // namespace fmm
