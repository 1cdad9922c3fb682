#pragma once

#include "methods/mesh/rules.hpp"
#include "passes/near_field.hpp"
#include "plan/pair_loop_plan.hpp"

namespace fmm {

/// The particle-mesh Ewald method, for points that fill a periodic cell evenly. The leaves are as wide as the cut-off,
/// and meet their neighbours through the short part of the kernel. A Mesh adds the rest.
class MeshPlan final : public PairLoopPlan {
 public:
  /// `cutoff` is that of a MeshOffer.
  MeshPlan(Job& job, const Setting& setting, double cutoff, Stopwatch& watch);

  Report add(const Summation& sum, const Effort& effort) const override;
  std::optional<Effort> harderThan(Effort failed, double aim, bool dipoles) const override;
  bool prefersDirect(const Summation& sum, double aim) const override;

 private:
  /// All that depends on the accuracy.
  struct Scheme {
    Scheme(Job& job, const MeshPlan& plan, const MeshChoice& choice);

    Kernel screened;
    Mesh mesh;
  };

  void growTree(Job& job, const Setting& setting, double cutoff);
  void findNeighbours(BoxIndex leaf, std::vector<SourceRun>& others) const;
  MeshChoice choiceFor(double aim, bool dipoles) const;

  double cutoff_ = 0;
  std::optional<Hulls> hulls_;
  Array<Image> images_;
  std::optional<NearField> near_;
  /// For charges at the plan's tolerance. Other sums make their own.
  std::optional<Scheme> scheme_;
};

}  // namespace fmm
