// Who meets whom in one Gauss transform. A cell is expanded if that costs less than summing its pairs. Two expanded
// cells meet through their expansions, and any other two points directly, if they are within reach.
#pragma once

#include "methods/gauss/operators/transform.hpp"
#include "methods/gauss/rules.hpp"
#include "passes/near_field.hpp"

namespace fmm {

class GaussLayout {
 public:
  GaussLayout(Job& job, const GaussScene& scene, const GaussChoice& choice, Stopwatch& watch);

  /// The pairing of `spec` is not used.
  void add(Job& job, P2PSpec spec, const PairArrays& arrays, Stopwatch& watch) const;

  size_t stagesFor(size_t inputs) const { return pairs_.size() + (transform_ ? inputs : 0); }
  /// Fills in the order and the work.
  void describe(Report& report) const;

  const GaussChoice& choice() const { return choice_; }

 private:
  GaussChoice choice_;
  std::vector<NearField> pairs_;
  std::optional<GaussTransform> transform_;
};

}  // namespace fmm
