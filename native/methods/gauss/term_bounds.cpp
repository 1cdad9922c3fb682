#include "methods/gauss/term_bounds.hpp"

namespace fmm {

TermBounds::TermBounds(Job& job, const GaussScene& scene, const double* charges)
    : scene_(scene),
      charges_(charges),
      weights_(job.budget()),
      curvature_(1 / (scene.sigma * scene.sigma)),
      steepness_(1 / std::min(scene.sigma, scene.widthOn(1))) {
  const Tree& tree = scene.tree;
  const auto ofLeaf = [&](BoxIndex leaf) {
    Weight weight{};
    const Range sources = tree.boxes[leaf].sources;
    for (const double charge : std::span(charges + sources.begin, sources.size())) {
      weight.total += std::abs(charge);
      weight.peak = std::max(weight.peak, std::abs(charge));
    }
    return weight;
  };
  weights_ = foldTree<Weight>(job, tree, ofLeaf, [](Weight& weight, const Weight& child) {
    weight = {weight.total + child.total, std::max(weight.peak, child.peak)};
  });
  int level = 0;
  while (level <= tree.depth() && scene.widthOn(level) > scene.sigma) ++level;
  const Range narrow = level <= tree.depth() ? tree.levels[level] : Range{0, 0};
  peak_ = weights_[0].peak;
  for (BoxIndex box = narrow.begin; box < narrow.end; ++box) peak_ = std::max(peak_, weights_[box].total);
}

void TermBounds::search(BoxIndex index, const Bounds& target, bool slope, double enough, double& best) const {
  // The kernel at one distance, and its slope's other factor at another.
  const auto term = [&](double weight, double square, double slopeSquare) {
    const double exponent = square * curvature_ / 2;
    if (exponent > 708) return 0.0;
    return weight * std::exp(-exponent) * (slope ? std::min(1.0, std::sqrt(slopeSquare) * steepness_) : 1);
  };
  const Box& box = scene_.tree.boxes[index];
  const Bounds& hull = scene_.hulls.ofSources(index);
  if (best >= enough || box.sources.empty()) return;
  const double nearest = squareOfGap(hull, target), farthest = squareOfSpan(hull, target);
  if (term(weights_[index].total, nearest, farthest) <= 2 * best) return;
  best = std::max(best, term(weights_[index].total, farthest, nearest));

  for (uint32_t slot = box.sources.begin; box.isLeaf() && slot < box.sources.end; ++slot) {
    double square = 0;
    for (int axis = 0; axis < scene_.tree.dim; ++axis)
      square += std::pow(scene_.points.sources.coordinates[axis][slot] - target.low[axis], 2);
    best = std::max(best, term(std::abs(charges_[slot]), square, square));
  }
  // The nearest child first, since it rules out most of the others.
  BoxIndex first = box.children.begin;
  const auto gapTo = [&](BoxIndex child) { return squareOfGap(scene_.hulls.ofSources(child), target); };
  for (BoxIndex child = first; child < box.children.end; ++child) first = gapTo(child) < gapTo(first) ? child : first;
  for (uint32_t i = 0; i < box.children.size(); ++i)
    search(box.children.begin + (first - box.children.begin + i) % box.children.size(), target, slope, enough, best);
}

double TermBounds::sizeAt(std::span<const uint32_t> slots, double enough) const {
  for (int slope = 0; slope <= int{scene_.gradient}; ++slope) {
    double best = 0;
    for (size_t i = 0; i < slots.size() && best < enough; ++i)
      search(0, hullOf(scene_.points.targets(), {slots[i], slots[i] + 1}), slope == 1, enough, best);
    enough = std::min(enough, best);
  }
  return enough;
}

double TermBounds::tailAt(double square) const {
  const double scaled = square * curvature_;
  return scaled > 1416 ? 0 : std::exp(-scaled / 2) * (scene_.gradient ? std::sqrt(1 + scaled) : 1);
}

}  // namespace fmm
