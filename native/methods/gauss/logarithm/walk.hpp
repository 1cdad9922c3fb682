// The sums at a group of targets, by a walk down the sources' tree that splits the group on its way.
#pragma once

#include "methods/gauss/logarithm/operators.hpp"

namespace fmm::log_gauss {

struct Work {
  uint64_t pairs = 0, series = 0;
  int degree = 0;
};

/// One thread's. All terms are positive, so a relative error in each is at most that in their sum. Half of `tolerance`
/// goes to such errors, and half to the boxes that a target leaves out.
class Walk {
 public:
  Walk(Job& job, const Metric& metric, const SourceTree& tree, double tolerance);

  /// Reorders the targets, and writes the logarithm of each one's sum to its place in `logs`.
  Work run(std::span<Target> targets, std::span<double> logs);

 private:
  /// The logarithm of the most that a box can add.
  double ceilingOf(BoxName box, const Point& position) const;
  /// Branch and bound, until no box is left that could be more than `slack` above `floor`. The slack grows on the way.
  void raiseFloor(BoxName box, const Point& position, double& floor, double& slack);
  /// Books the box as left out, if the target can afford that.
  bool omit(const SourceTree::Box& box, Target& target) const;
  /// Adds the box as a single point, if it looks like one from the target.
  bool addAsPoint(const SourceTree::Box& box, Target& target) const;
  void visit(BoxName box, std::span<Target> targets);
  void add(BoxName box, std::span<Target> targets);
  void spend(size_t steps);

  Job& job_;
  const Metric& metric_;
  const SourceTree& tree_;
  Operators operators_;
  double allowance_;
  std::vector<ExponentialFit> fits_;
  Array<double> scratch_;
  Work work_;
  size_t steps_ = 0;
};

}  // namespace fmm::log_gauss
