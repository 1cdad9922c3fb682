// A sum from the caller's points to its fields, as the addon would run it.
#pragma once

#include "engine/make_plan.hpp"

namespace fmm::test {

/// What to sum, and how.
struct Trial {
  Trial(std::string_view kernel, int dim, Method method, double parameter = 0);

  Trial with(void (*change)(Trial&)) const;
  Trial periodic(std::vector<double> vectors) const;

  Options options;
  Tunings tunings;
  bool dipoles = false;
  /// The numbers of its vectors, if the domain is periodic.
  std::vector<double> lattice;
  /// Whether to sum on a mesh, which the engine would not choose for such points.
  bool onMesh = false;
};

/// Half of the points fill a cube, and the others crowd into a corner of it. The kernel's function is 1/√(r² + 0.01).
class WholeJob {
 public:
  /// Without `targets`, they are the sources.
  WholeJob(const Trial& trial, size_t sources, std::optional<size_t> targets = std::nullopt);

  std::shared_ptr<const Plan> plan(Job& job) const;
  /// Every number of the results for a real and a complex input. Fails if one misses its tolerance.
  std::vector<double> apply(Job& job, const Plan& plan) const;

 private:
  Trial trial_;
  std::vector<double> sources_;
  std::optional<std::vector<double>> targets_;
};

}  // namespace fmm::test
