// Decides, level by level, which boxes meet through Chebyshev expansions, and gives the representation its degrees and
// M2L operators on the way. Boxes between which the kernel has a kink, or too many waves, are left to their children.
#pragma once

#include "methods/chebyshev/equivalent_sphere.hpp"
#include "methods/chebyshev/operators/chebyshev.hpp"
#include "methods/chebyshev/reach.hpp"
#include "methods/chebyshev/rules.hpp"
#include "passes/stored_lists.hpp"
#include "plan/coarse_field.hpp"

namespace fmm {

class ChebyshevSeparation final : public Separation {
 public:
  /// By how much it advances the job's progress, at most.
  static constexpr uint64_t progressSteps = 1 << 24;

  /// `sphere` and `coarse` serve some pairs in its place, or are null.
  ChebyshevSeparation(const Tree& tree, const ChebyshevGoal& goal, const Reach& reach, const EquivalentSphere* sphere,
                      const CoarseField* coarse, ChebyshevRepresentation& representation)
      : tree_(tree), goal_(goal), reach_(reach), sphere_(sphere), coarse_(coarse), representation_(representation) {}

  bool matters(BoxIndex source, BoxIndex target, double distance) const override {
    return reach_.spans(source, target, distance) && !(sphere_ && sphere_->covers(source, target)) &&
           !(coarse_ && coarse_->covers(source, target, distance));
  }
  void prepare(Job& job, int level, const Census& census) override;
  bool admitsM2L(int level, Step step, double pointPairs) const override;
  bool meetsPoints(int level, Distances distances, uint32_t points) const override;

  /// Those of all M2L operators.
  size_t bytes() const { return bytes_; }

 private:
  BoxPair pairOf(int level, Step shape) const;
  void findM2LOperators(Job& job, int level, const Census& census, double sourcesPerTarget);
  void admitPoints(int level, double sourcesPerTarget);
  bool outnumbersNodes(uint32_t points, int degree) const;
  void require(std::span<const double> spectrum, double scale);

  const Tree& tree_;
  const ChebyshevGoal& goal_;
  const Reach& reach_;
  const EquivalentSphere* sphere_;
  const CoarseField* coarse_;
  ChebyshevRepresentation& representation_;
  size_t bytes_ = 0;

  // The rest is about the current level.

  /// The size of its boxes' far field in each degree, over the error allowed.
  std::vector<double> spectrum_;
  /// Expansions may meet points where the kernel has no features finer than this.
  std::optional<double> finestScale_;
};

}  // namespace fmm
