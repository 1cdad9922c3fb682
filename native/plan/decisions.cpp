// The factors on errors and aims are margins chosen by judgement. They err towards a stricter audit and a finer repeat.
#include "plan/decisions.hpp"

#include <climits>
#include <numeric>

namespace fmm {
namespace {

/// An effort that follows another one, for the same fields. Floats may have been the trouble.
std::optional<Effort> repeatOf(const Plan& plan, const Effort& earlier, double aim, bool dipoles) {
  const std::optional<Effort> harder = plan.harderThan(earlier, aim, dipoles);
  if (!harder) return std::nullopt;
  return Effort{harder->aim, harder->order, inDoubles(harder->precision), earlier.sizes, true, earlier.needsDoubles};
}

}  // namespace

Domain domainOf(Job& job, const Setting& setting) {
  const std::array both{&setting.sources, setting.targets};
  const auto clouds = std::span(both).first(setting.targets ? 2 : 1);
  Bounds bounds = Bounds::none();
  for (const Cloud* cloud : clouds) bounds.include(cloud->bounds);
  Domain domain(setting.options.dim, bounds, setting.cell);
  requireResolvable(job, domain.normalise, clouds);
  domain.resolution = resolutionOf(domain.normalise, clouds);
  return domain;
}

Cube rootFor(const Domain& domain, const Setting& setting, const LeafRule& rule) {
  const Counts counts = setting.counts();
  return domain.rootFor(counts.targets > counts.sources ? *setting.targets : setting.sources, rule.ideal, rule.root);
}

int strengthExponent(const Input& input, int lengthExponent) {
  int exponent = INT_MIN;
  const auto include = [&](const std::optional<GivenStrengths>& given, int shift) {
    if (given && given->largestMagnitude > 0)
      exponent = std::max(exponent, std::ilogb(given->largestMagnitude) + 1 - shift);
  };
  for (const Input::Part& part : input.parts) {
    include(part.charges, 0);
    include(part.dipoles, lengthExponent);
  }
  return exponent == INT_MIN ? 0 : exponent;
}

Spread spreadOf(Job& job, ReadPlanes strengths, int planes, size_t sources) {
  constexpr size_t width = 8;
  struct Sums {
    double squares[width], fourths[width];
  };
  std::vector<Sums> blocks(Job::blocksIn(sources, pointsPerTask));
  job.forEachBlock(sources, pointsPerTask, [&](Range block) {
    Sums sums{};
    for (size_t first = block.begin; first < block.end; first += width) {
      double square[width]{};
      for (int plane = 0; plane < planes; ++plane) {
        for (size_t i = 0; i < width; ++i) square[i] += strengths[plane][first + i] * strengths[plane][first + i];
      }
      // The last step may overshoot.
      for (size_t i = block.end - first; i < width; ++i) square[i] = 0;
      for (size_t i = 0; i < width; ++i) {
        sums.squares[i] += square[i];
        sums.fourths[i] += square[i] * square[i];
      }
    }
    blocks[block.begin / pointsPerTask] = sums;
  });
  double squares = 0, fourths = 0;
  for (const Sums& sums : blocks) {
    squares = std::accumulate(sums.squares, sums.squares + width, squares);
    fourths = std::accumulate(sums.fourths, sums.fourths + width, fourths);
  }
  const auto count = static_cast<double>(sources);
  return {fourths > 0 ? squares * squares / fourths : count, count, squares};
}

Effort startingEffort(const Plan& plan, const Summation& sum, Spread spread, double aim, bool needsDoubles) {
  Effort first = plan.firstEffort(sum, aim == 0 ? spread : Spread{infinity, spread.sources});
  first.needsDoubles |= needsDoubles;
  if (first.needsDoubles) first.precision = inDoubles(first.precision);
  return aim > 0 && aim < first.aim ? repeatOf(plan, first, aim, sum.quantities.dipoles).value_or(first) : first;
}

/// Where terms cancel by far, the error gathers at fewer targets than the audit's weights allow for. And it cannot
/// resolve the last digits, since its own sums are rounded too.
double allowedError(const Options& options, FieldShape shape) {
  return std::max(options.tolerance / (shape.cancelsByFar() && !shape.local ? 3 : 1), 2e-14);
}

bool isDoubtful(const Plan& plan, FieldShape shape, double error) {
  // Where terms cancel, no margin of the first effort backs up the estimate, and that of few probes is shaky.
  // Its scatter goes with 1/√probes, and the 48 of auditProbes(3) count as enough.
  const auto probes = static_cast<double>(plan.auditSites().probes.size());
  const double shakiness = shape.cancels() && plan.probesAnywhere() ? std::max(1.0, std::sqrt(48 / probes)) : 1;
  return shakiness * error > allowedError(plan.options(), shape) || (shape.local && !plan.probesAnywhere());
}

std::optional<Effort> nextEffort(const Plan& plan, const Effort& failed, double excess, bool stalled, bool dipoles) {
  // This much lower than the probes call for, so that one more sum is nearly always enough. If the last step has hardly
  // helped, a small one would not either.
  constexpr double margin = 6;
  return repeatOf(plan, failed, failed.aim / (margin * std::max(excess, stalled ? 250.0 : 1.0)), dipoles);
}

}  // namespace fmm
