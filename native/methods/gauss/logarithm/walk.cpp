#include "methods/gauss/logarithm/walk.hpp"

#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

namespace fmm::log_gauss {
namespace {

constexpr double rounding = std::numeric_limits<double>::epsilon();

/// Below this a logarithm is rounded by more than the rest of the sum can add to its floor.
constexpr double lowestResolved = -1e17;

/// A close floor spares work, but where many boxes tie, finding it would take a direct sum. Any floor within the larger
/// slack keeps the sum in range.
constexpr double firstSlack = 4, mostSlack = 300;

/// A power of two from e^x to 2·e^x, for |x| < 700.
double roughExp(double x) {
  return std::bit_cast<double>(static_cast<uint64_t>(static_cast<int>(x * std::numbers::log2e + 1024)) << 52);
}

/// The cost of a series for each source and target, in pairs summed directly.
double seriesCost(int degree, int dim) { return 6 + 0.12 * static_cast<double>(termsOf(degree, dim)); }

}  // namespace

Walk::Walk(Job& job, const Metric& metric, const SourceTree& tree, double tolerance)
    : job_(job),
      metric_(metric),
      tree_(tree),
      operators_(withActiveIsa([&]<Isa isa>() { return operatorsFor<isa>(metric.dim, tolerance / 2); })),
      allowance_(tolerance / 2),
      fits_(exponentialFits(allowance_)),
      scratch_(job.budget()) {}

Work Walk::run(std::span<Target> targets, std::span<double> logs) {
  work_ = {};
  for (Target& target : targets) {
    target.floor = -infinity;
    double slack = firstSlack;
    raiseFloor(tree_.root(), target.position, target.floor, slack);
  }
  const auto remote =
      std::partition(targets.begin(), targets.end(), [](const Target& one) { return one.floor > lowestResolved; });
  visit(tree_.root(), {targets.begin(), remote});
  for (const Target& target : targets) logs[target.index] = target.floor + std::log(std::max(target.sum, 1.0));
  return work_;
}

double Walk::ceilingOf(BoxName box, const Point& position) const {
  return tree_[box].logWeight + metric_.largestExponent(position, tree_[box].bounds);
}

void Walk::raiseFloor(BoxName box, const Point& position, double& floor, double& slack) {
  spend(1);
  if (box.height == 0) {
    floor = std::max(floor, operators_.logSum(metric_, tree_.leavesOf(box)[0], position));
    slack = std::min(1.5 * slack, mostSlack);
    work_.pairs += leafSize;
    return;
  }
  floor = std::max(floor, tree_[box].logWeight + metric_.smallestExponent(position, tree_[box].bounds));
  if (!tree_.has(box.child(1))) return raiseFloor(box.child(0), position, floor, slack);
  const double ceilings[] = {ceilingOf(box.child(0), position), ceilingOf(box.child(1), position)};
  const size_t higher = ceilings[1] > ceilings[0];
  for (const size_t which : {higher, 1 - higher}) {
    // A ceiling that differs from the floor by its rounding alone is no reason to look.
    const double ceiling = ceilings[which];
    if (ceiling - 4 * rounding * std::abs(ceiling) > floor + slack)
      raiseFloor(box.child(which), position, floor, slack);
  }
}

bool Walk::omit(const SourceTree::Box& box, Target& target) const {
  const double logBound = box.logWeight + (metric_.largestExponent(target.position, box.bounds) - target.floor);
  if (logBound < -100) return true;
  const double bound = roughExp(std::min(logBound, 690.0));
  // Each box may take a share of what is left. The shares fall slowly, so that any number of boxes find room.
  const double left = allowance_ * std::max(target.sum, 1.0) - target.omitted;
  if (bound * (8 + 0.25 * target.omissions) > left) return false;
  target.omitted += bound;
  ++target.omissions;
  return true;
}

bool Walk::addAsPoint(const SourceTree::Box& box, Target& target) const {
  const double exponent = metric_.largestExponent(target.position, box.bounds);
  if (!(exponent - metric_.smallestExponent(target.position, box.bounds) <= allowance_)) return false;
  target.sum += std::exp(box.logWeight + (exponent - target.floor));
  return true;
}

void Walk::visit(BoxName box, std::span<Target> targets) {
  spend(targets.size());
  const SourceTree::Box sources = tree_[box];
  const bool speck = -metric_.smallestExponent(Metric::centreOf(sources.bounds), sources.bounds) <= allowance_;
  size_t open = 0;
  for (Target& target : targets) {
    if (omit(sources, target) || (speck && addAsPoint(sources, target))) continue;
    if (&target != &targets[open]) std::swap(target, targets[open]);
    ++open;
  }
  if (open > 0) add(box, targets.first(open));
}

void Walk::add(BoxName box, std::span<Target> targets) {
  const std::span<const Leaf> leaves = tree_.leavesOf(box);
  const Bounds &sourceBounds = tree_[box].bounds, targetBounds = boundsOf(targets);
  const Point sourceRadii = metric_.radiiOf(sourceBounds), targetRadii = metric_.radiiOf(targetBounds);
  const double coupling = std::inner_product(sourceRadii.begin(), sourceRadii.end(), targetRadii.begin(), 0.0);
  const auto fit = std::ranges::find_if(fits_, [&](const ExponentialFit& one) { return coupling <= one.reach; });
  const size_t sources = leaves.size() * leafSize, pairs = sources * targets.size();
  // Below a larger box, many of the pairs would be left out.
  const double directCost = static_cast<double>(pairs) / (box.height == 0 ? 1 : 2);
  const double points = static_cast<double>(sources + targets.size());
  // The factors of the series are as large as e^(radius²/2), and their exponents cancel.
  const bool compact = std::ranges::max(sourceRadii) < 8;

  if (fit != fits_.end() && compact && seriesCost(fit->degree(), metric_.dim) * points < directCost) {
    const int degree = fit->degree();
    scratch_.resize(std::max(scratch_.size(), termsOf(degree, metric_.dim) * scratchPerTerm));
    const Series series{Metric::centreOf(sourceBounds), Metric::centreOf(targetBounds), targetRadii, *fit,
                        scratch_.data()};
    operators_.addBySeries(job_, metric_, series, leaves, targets);
    spend(sources + targets.size());
    ++work_.series;
    work_.degree = std::max(work_.degree, degree);
  } else if (targets.size() > std::max(sources, 2 * leafSize)) {
    const size_t half = targets.size() / 2;
    bisect(job_, targets, half, targetRadii);
    add(box, targets.first(half));
    add(box, targets.subspan(half));
  } else if (box.height == 0) {
    operators_.addDirectly(metric_, leaves[0], targets);
    work_.pairs += pairs;
  } else if (!tree_.has(box.child(1))) {
    add(box.child(0), targets);
  } else {
    // The larger terms come first, so that more of the others can be left out.
    const Point centre = Metric::centreOf(targetBounds);
    const size_t higher = ceilingOf(box.child(1), centre) > ceilingOf(box.child(0), centre);
    visit(box.child(higher), targets);
    visit(box.child(1 - higher), targets);
  }
}

void Walk::spend(size_t steps) {
  constexpr size_t betweenCheckpoints = 4096;
  steps_ += steps;
  if (steps_ < betweenCheckpoints) return;
  steps_ = 0;
  job_.checkpoint();
}

}  // namespace fmm::log_gauss
