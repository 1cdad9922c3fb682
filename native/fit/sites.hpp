#pragma once

#include "fit/point_tree.hpp"
#include "fit/profile.hpp"
#include "fit/vectors.hpp"

namespace fmm::fit {

/// The caller's points, and their smoothing: one number, or one for each.
struct Data {
  double smoothingAt(size_t index) const { return smoothing[smoothing.size() == 1 ? 0 : index]; }

  const Cloud& points;
  ReadNumbers smoothing;
};

/// The noise of the best mean of two values.
inline double noiseOfMean(double a, double b) {
  const auto [low, high] = std::minmax(a, b);
  return low == 0 ? 0 : low / (1 + low / high);
}

/// The distinct points of a fit, in the order of their tree. All values at one site act as their weighted mean, so the
/// site has one equation.
class Sites {
 public:
  Sites(Job& job, const Profile& profile, const Data& data);

  size_t size() const { return tree.size(); }
  /// The caller's indices of the points at a site, in rising order.
  std::span<const uint32_t> members(size_t slot) const {
    return std::span(members_).subspan(starts_[slot], starts_[slot + 1] - starts_[slot]);
  }
  /// Throws Failure::outOfRange if two values at one site differ, and neither is smoothed.
  Numbers meansOf(Job& job, const Data& data, ReadNumbers values) const;
  /// In the caller's units.
  Cloud cloud(Job& job, const Cloud& points) const;

  PointTree tree;
  Numbers noise;

 private:
  void mergeTwins(Job& job);

  Array<uint32_t> members_, starts_;
};

}  // namespace fmm::fit
