#pragma once

#include <memory>

#include "kernels/kernel_matrix.hpp"
#include "methods/heuristics.hpp"
#include "methods/problem.hpp"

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
  const Report& report() const { return report_; }

 protected:
  Plan(Job& job, const Setting& setting);

  /// One of these gives the plan its points. The first leaves `tree` a single box.
  void keepCallerOrder(Job& job, const Setting& setting, Tree& tree);
  void sortIntoTree(Job& job, const Setting& setting, const LeafRule& rule, Tree& tree);

  Options options_;
  Bounds bounds_;
  Normalisation normalise_;
  /// No two distinct points are closer.
  double resolution_ = 0;
  Report report_;

 private:
  std::optional<Points> points_;
};

/// The plan of the method that the options name or imply.
std::shared_ptr<const Plan> makePlan(Job& job, const Setting& setting, Stopwatch& watch);

}  // namespace fmm
