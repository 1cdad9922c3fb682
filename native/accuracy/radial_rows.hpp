// The sums of the caller's function of r that do not pass through its table: a call for every pair.
#pragma once

#include "accuracy/reference.hpp"
#include "geometry/tree.hpp"
#include "pairs/radial_function.hpp"

namespace fmm {

/// The sums of one radial function between some targets and some sources.
class RadialRows {
 public:
  /// Gives the function's values at distances in the engine's units.
  using Values = std::function<void(std::span<const double> distances, std::span<double> values)>;

  /// A script has no derivative, so a gradient takes its slopes from the fit `slopes`. Only `sources` count.
  RadialRows(const Points& points, Array<uint32_t> sources, Values values, std::shared_ptr<const RadialFunction> slopes)
      : points_(points), sources_(std::move(sources)), values_(std::move(values)), slopes_(std::move(slopes)) {}

  /// As in Reference.
  Planes fields(Job& job, const Strengths& strengths, std::span<const uint32_t> slots) const;

 private:
  const Points& points_;
  Array<uint32_t> sources_;
  Values values_;
  std::shared_ptr<const RadialFunction> slopes_;
};

/// Calls `visit(sources, distances)` for one block of the sources after the other. `distances` has those of the block
/// to each target in turn. If that takes long, it is one stage of the job's progress.
void forEachBlockOfDistances(Job& job, const Points& points, std::span<const uint32_t> targets,
                             std::span<const uint32_t> sources,
                             const std::function<void(std::span<const uint32_t>, std::span<const double>)>& visit);

}  // namespace fmm
