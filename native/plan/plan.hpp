#pragma once

#include <memory>

#include "kernels/kernel_matrix.hpp"
#include "plan/costs.hpp"
#include "plan/problem.hpp"

namespace fmm {

/// What a plan is made from. None of it is needed afterwards.
struct Setting {
  const Options& options;
  const Cloud& sources;
  /// Null if the targets are the sources.
  const Cloud* targets;
  /// For a scripted kernel.
  Script* script;

  Counts counts() const {
    return {static_cast<double>(sources.size()), static_cast<double>((targets ? targets : &sources)->size()), !targets};
  }
};

/// All that depends on the points alone. It does not change once made, so any number of applies can share it.
class Plan {
 public:
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;
  virtual ~Plan() = default;

  /// Sums each input into its output. Inputs that stand together share work. A script is needed only to verify.
  virtual void apply(Job& job, std::span<const Input> inputs, std::span<Output> outputs, Script* script,
                     Stopwatch& watch) const = 0;

  const Options& options() const { return options_; }
  const Points& points() const { return *points_; }
  /// A single box, without a cube, for a direct sum.
  const Tree& tree() const { return tree_; }
  const Normalisation& normalisation() const { return normalise_; }
  const Report& report() const { return report_; }

 protected:
  Plan(Job& job, const Setting& setting);

  /// One of these gives the plan its points and its tree.
  void keepCallerOrder(Job& job, const Setting& setting);
  void sortIntoTree(Job& job, const Setting& setting, const LeafRule& rule);
  void sortIntoTree(Job& job, const Setting& setting, const Cube& root, LeafCapacity capacity);
  /// For any other tree: `build` fills it, and returns the points in its order.
  void sortBy(Job& job, LeafCapacity capacity, const std::function<Points(Tree&)>& build);
  Cube rootFor(const Setting& setting, const LeafRule& rule) const;

  Options options_;
  Bounds bounds_;
  Normalisation normalise_;
  /// No two distinct points are closer.
  double resolution_ = 0;
  Report report_;

 private:
  Tree tree_;
  std::optional<Points> points_;
};

}  // namespace fmm
