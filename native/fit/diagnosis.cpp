#include "fit/diagnosis.hpp"

#include <iomanip>
#include <sstream>

#include "base/error.hpp"

namespace fmm::fit {
namespace {

/// Two sites that the tree parts last, and how fast the values change between them.
struct ClosePair {
  uint32_t first = 0, second = 0;
  double distance = 0, slope = 0;
};

/// The steepest, if it is far steeper than is usual in the data.
std::optional<ClosePair> cliffIn(const System& system, ReadNumbers noise, ReadNumbers values) {
  const PointTree& tree = system.sites.tree;
  ClosePair steepest;
  Numbers slopes(system.job.budget());
  for (uint32_t node = 1; node < tree.size(); ++node) {
    const uint32_t a = tree.nodes[node].representative, b = tree.nodes[node].born;
    const double distance = (tree.points[a] - tree.points[b]).length(), slope = std::abs(values[a] - values[b]) / distance;
    // The coarse pairs show what is usual, even if every point has a close twin.
    if (tree.nodes[node].slots.size() > 4 || node == tree.root) slopes.push_back(slope);
    if (noise[a] + noise[b] < 1e-8 * system.profile.magnitude && slope > steepest.slope) steepest = {a, b, distance, slope};
    if (node % pointsPerTask == 0) system.job.checkpoint();
  }
  if (slopes.empty()) return std::nullopt;
  const auto usual = slopes.begin() + static_cast<ptrdiff_t>(slopes.size() * 9 / 10);
  std::nth_element(slopes.begin(), usual, slopes.end());
  return steepest.slope > 1000 * *usual && steepest.distance < 1e-4 ? std::optional(steepest) : std::nullopt;
}

}  // namespace

void refuseUnconverged(const System& system, const Problem& problem, ReadNumbers noise, ReadNumbers values,
                       double residual) {
  const Profile& profile = system.profile;
  std::ostringstream message;
  message << std::setprecision(2) << "The fit did not converge: its residual is " << residual << ", and the tolerance is "
          << problem.tolerance << ". ";
  // Weights are about 1/smoothing at most, and their sums are good to 1e-15 of that.
  const double enough = std::pow(10, std::ceil(std::log10(1e-13 * std::sqrt(static_cast<double>(system.size())) *
                                                          profile.magnitude / problem.tolerance)));
  const auto smoothing = [&] { message << "give a smoothing of about " << enough << " or more, or 'auto'"; };
  if (problem.tolerance < 1e-10 && residual < 1e-10) {
    message << "Rounding allows no less, because the weights cancel. Raise the tolerance";
  } else if (const auto cliff = cliffIn(system, noise, values)) {
    const auto [first, second] = std::minmax(system.sites.members(cliff->first)[0], system.sites.members(cliff->second)[0]);
    message << "points[" << first << "] and points[" << second << "] are only " << cliff->distance / profile.normalise.factor
            << " apart, but their values differ. Merge such points, or ";
    smoothing();
  } else if (!problem.widthOption.empty()) {
    message << "The kernel is too flat for points this close together, so the equations are singular to rounding. Lower "
            << problem.widthOption << ", use a rougher kernel, or ";
    smoothing();
  } else {
    message << "The values are too rough for this kernel at points this close together, so the weights cancel beyond "
               "the digits of a double. Use a rougher kernel, raise the tolerance, or ";
    smoothing();
  }
  throw Error(Failure::accuracy, message.str() + ".");
}

}  // namespace fmm::fit
