// Σⱼ wⱼ·φ(|x - yⱼ|) by the engine's fast methods.
#pragma once

#include "fit/profile.hpp"
#include "fit/vectors.hpp"
#include "plan/plan.hpp"

namespace fmm::fit {

/// The lowest that a plan takes.
inline constexpr double tightestTolerance = 1e-14;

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
