// Σⱼ wⱼ·φ(|x - yⱼ|) by the engine's fast methods.
#pragma once

#include "base/norm.hpp"
#include "fit/profile.hpp"
#include "fit/vectors.hpp"
#include "plan/plan.hpp"

namespace fmm::fit {

/// The lowest that a plan takes.
inline constexpr double tightestTolerance = 1e-14;

/// What rounding adds to a sum at one target, for a kernel of this size. The factor is measured on direct sums.
inline double roundingOfSum(ReadNumbers weights, double kernelSize) {
  return 4 * unitRoundoff * kernelSize * normOf(weights);
}

struct SumSetting {
  Job& job;
  Script& script;
  const Profile& profile;
  const Cloud& sources;
  /// Null if the targets are the sources.
  const Cloud* targets;
};

/// An audited sum whose error at a target is about `allowed` at most, however the weights cancel. A sum that is larger
/// than `size` may be off by as much more. `gradient` may be empty.
void sumAccurately(const SumSetting& setting, ReadNumbers weights, double allowed, double size,
                   std::span<double> values, std::span<double> gradient = {});

/// Products with the kernel's matrix for a solver: one linear map, with no audit.
class Products {
 public:
  explicit Products(const SumSetting& setting) : setting(setting) {}

  /// `aim` is about the largest error of an entry of the matrix, relative to the profile's magnitude.
  Numbers times(ReadNumbers weights, double aim);

  const SumSetting setting;

 private:
  std::shared_ptr<const Plan> plan_;
};

}  // namespace fmm::fit
