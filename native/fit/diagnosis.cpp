#include "fit/diagnosis.hpp"

#include <iomanip>
#include <sstream>

#include "base/error.hpp"

namespace fmm::fit {
namespace {

/// The two neighbouring sites between which the values change fastest.
struct Cliff {
  uint32_t first = 0, second = 0;
  double distance = 0, slope = 0;
  /// Whether it stands out so far that the pair is to blame, and not the kernel.
  bool isSheer = false;
};

Cliff steepestIn(const System& system, ReadNumbers values) {
  const PointTree& tree = system.sites.tree;
  Cliff steepest;
  Numbers slopes(1, 0.0, system.job.budget());
  for (uint32_t node = 1; node < tree.size(); ++node) {
    if (node % pointsPerTask == 0) system.job.checkpoint();
    const uint32_t a = tree.nodes[node].representative, b = tree.nodes[node].born;
    const double distance = (tree.points[a] - tree.points[b]).length();
    const double slope = std::abs(values[a] - values[b]) / distance;
    // The coarse pairs show what is usual, even if every point has a close twin.
    if (tree.nodes[node].slots.size() > 4) slopes.push_back(slope);
    if (slope > steepest.slope) steepest = {a, b, distance, slope};
  }
  const auto usual = slopes.begin() + static_cast<ptrdiff_t>(slopes.size() * 9 / 10);
  std::nth_element(slopes.begin(), usual, slopes.end());
  steepest.isSheer = steepest.slope > 1000 * *usual && steepest.distance < 1e-4;
  return steepest;
}

/// Two digits, with the exponent as JavaScript spells it.
std::string rounded(double x) {
  std::ostringstream text;
  text << std::setprecision(2) << x;
  std::string digits = text.str();
  const size_t exponent = digits.find('e');
  return exponent != std::string::npos && digits[exponent + 2] == '0' ? digits.erase(exponent + 2, 1) : digits;
}

double powerOfTenAbove(double x) { return std::pow(10, std::ceil(std::log10(x))); }

std::string causeOfFailure(const System& system, const Problem& problem, ReadNumbers values) {
  const Cliff cliff = steepestIn(system, values);
  if (!cliff.isSheer && !problem.widthOption.empty()) {
    return "The kernel is too flat for points this close together, so the equations are singular to rounding. Lower " +
           problem.widthOption + ", use a rougher kernel";
  }
  if (cliff.slope == 0) return "The equations are singular to rounding. Use a rougher kernel";
  const auto [first, second] = std::minmax(system.sites.members(cliff.first)[0], system.sites.members(cliff.second)[0]);
  const std::string pair = "points[" + std::to_string(first) + "] and points[" + std::to_string(second) +
                           "] are only " + rounded(cliff.distance / system.profile.normalise.factor) +
                           " apart, but their values differ. ";
  if (cliff.isSheer) return pair + "Merge such points";
  return "The values are too rough for this kernel, so the weights cancel beyond the digits of a double. For "
         "example, " +
         pair + "Use a rougher kernel";
}

}  // namespace

void refuseUnconverged(const System& system, const Problem& problem, ReadNumbers values, double residual) {
  const std::string failure = "The fit did not converge: its residual is " + rounded(residual) +
                              ", and the tolerance is " + rounded(problem.tolerance) + ". ";
  const std::string raise = "the tolerance to " + rounded(powerOfTenAbove(2 * residual));
  if (residual < 1e-10)
    throw Error(Failure::accuracy,
                failure + "Rounding allows no less, because the weights cancel. Raise " + raise + ".");
  // The weights are at most the values over the smoothing, and this keeps their rounding within the tolerance.
  const double smoothing = 2e-15 * std::sqrt(system.size()) * system.profile.magnitude / problem.tolerance;
  throw Error(Failure::accuracy, failure + causeOfFailure(system, problem, values) +
                                     (residual < 1e-3 ? ", raise " + raise : "") + ", or give a smoothing of about " +
                                     rounded(powerOfTenAbove(smoothing)) + " or more" +
                                     (problem.smoothing.empty() ? "." : ", or 'auto'."));
}

}  // namespace fmm::fit
