#include "fit/deviation.hpp"

#include "base/error.hpp"
#include "fit/local_kriging.hpp"
#include "fit/lumps.hpp"
#include "fit/solver.hpp"

namespace fmm::fit {
namespace {

/// A group shares one factor, so it should be large. But the lumps among its targets must be small.
constexpr size_t mostTargets = 1024, mostCrudeLumps = 128;
constexpr size_t fewestLumps = 96, mostLumps = 6144;
/// The change in a deviation from one covering to the next that counts as settled, and the rounding of one whose
/// signal has a variance of 1.
constexpr double settledChange = 0.025, roundingOfDeviation = 3e-7;
/// Lumps misjudge how well the polynomial is known. Above this share of the variance, that matters.
constexpr double negligibleTrend = 0.03;

[[noreturn]] void refuseDeviation(const std::string& where) {
  throw Error(Failure::accuracy, "The deviation near " + where +
                                     " cannot be found within 5%, because it depends on too many points at once. Use a "
                                     "rougher or narrower kernel, or more smoothing.");
}

class Deviations {
 public:
  Deviations(const System& system, const PointTree& targets, std::span<double> deviations)
      : system_(system),
        targets_(targets),
        lumps_(lumpsOfNodes(system.job, system.profile, system.sites)),
        deviations_(deviations) {}

  /// Runs of the targets' slots.
  std::vector<Range> groups() const {
    if (targets_.root == PointTree::noNode) return {{0, 1}};
    std::vector<Range> groups;
    for (std::vector<uint32_t> waiting{targets_.root}; !waiting.empty();) {
      system_.job.checkpoint();
      const uint32_t number = waiting.back();
      waiting.pop_back();
      const PointTree::Node& node = targets_.nodes[number];
      if (node.slots.size() <= mostTargets && (node.squaredSize == 0 || suitsOneCovering(node.extent))) {
        groups.push_back(node.slots);
        continue;
      }
      for (int half = 0; half < 2; ++half) {
        if (node.children[half] != PointTree::noNode)
          waiting.push_back(node.children[half]);
        else
          groups.push_back(targets_.slotsOfChild(number, half));
      }
    }
    return groups;
  }

  /// False if the group needs the true `trend`, and has none.
  bool find(Range group, const TrendPrecision* trend) const {
    const auto targets = std::span(targets_.points).subspan(group.begin, group.size());
    Covering covering(system_.sites, lumps_, Extent::around(targets));
    covering.resolve(system_.size());
    std::vector<Variance> last;
    double lastChange = infinity;
    for (size_t count = std::max(fewestLumps, covering.size());; count *= 2) {
      // A covering of over half the sites is hardly cheaper than all of them.
      covering.refineTo(2 * count > system_.size() ? system_.size() : count);
      const std::vector<Variance> variances =
          krigeLocally(system_.job, system_.profile, covering.points(), system_.monomials,
                       covering.isExact() ? nullptr : trend, targets);
      for (size_t i = 0; i < targets.size(); ++i) {
        // Each doubling removes about half of the error, so nearly as much is left as the last one has removed.
        const double now = std::sqrt(variances[i].total());
        const double change = covering.isExact() || last.empty() ? 0 : now - std::sqrt(last[i].total());
        deviations_[targets_.indices[group.begin + i]] = std::max(0.0, now + 0.7 * change);
      }
      if (covering.isExact()) return true;
      const auto leansOnTrend = [&](Variance v) {
        return !(v.ofTrend <= negligibleTrend * v.ofSignal + 1e-13 * system_.profile.atZero);
      };
      if (!trend && std::ranges::any_of(variances, leansOnTrend)) return false;
      // Two coverings can agree by chance. So the one before them must have been near too, or they must agree closely.
      const double change = last.empty() ? infinity : largestChange(variances, last);
      if (change <= settledChange && (lastChange <= 4 * settledChange || change <= settledChange / 8)) return true;
      lastChange = change;
      if (2 * count > mostLumps) refuseDeviation("targets[" + std::to_string(targets_.indices[group.begin]) + "]");
      last = variances;
    }
  }

 private:
  bool suitsOneCovering(const Extent& region) const {
    return Covering(system_.sites, lumps_, region).resolve(mostCrudeLumps * (system_.monomials.dim == 3 ? 2 : 1));
  }

  double largestChange(std::span<const Variance> now, std::span<const Variance> before) const {
    const double floor = roundingOfDeviation * std::sqrt(system_.profile.atZero) / settledChange;
    double largest = 0;
    for (size_t i = 0; i < now.size(); ++i) {
      const double deviation = std::sqrt(now[i].total());
      largest = std::max(largest, std::abs(deviation - std::sqrt(before[i].total())) / (deviation + floor));
    }
    return largest;
  }

  const System& system_;
  const PointTree& targets_;
  Array<Lump> lumps_;
  std::span<double> deviations_;
};

/// PᵀA⁻¹P by a rough solve for each monomial. `bare` is the system without a polynomial.
TrendPrecision solveForTrend(const System& system, const System& bare, Products& products, Portion progress) {
  Job& job = system.job;
  const size_t terms = system.basis.size();
  Solver solver(bare, products, system.sites.noise, progress.part(0, 0.2));
  std::vector<Numbers> solutions;
  for (size_t k = 0; k < terms; ++k) {
    const Portion part = progress.part(0.2, 1).share(k, terms);
    Solver::Outcome outcome = solver.solve(system.basis[k], {.energy = 0.01}, part);
    if (!outcome.converged) refuseDeviation("the targets");
    solutions.push_back(std::move(outcome.weights));
  }
  // P = QR.
  return {terms, [&](size_t i, size_t j) {
            double sum = 0;
            for (size_t a = 0; a <= i; ++a) {
              for (size_t b = 0; b <= j; ++b) {
                const double both = dot(job, system.basis[a], solutions[b]) + dot(job, system.basis[b], solutions[a]);
                sum += system.triangle[a][i] * system.triangle[b][j] * both / 2;
              }
            }
            return sum;
          }};
}

}  // namespace

void findDeviations(Job& job, Script& script, const Profile& profile, const Model& model, const Cloud& targets,
                    std::span<double> deviations, Portion progress) {
  const Cloud& points = model.data.points;
  const Sites sites(job, profile, model.data);
  const System system(job, profile, sites, points, {-1, model.trend.monomials.degree});
  const PointTree tree(job, tabulated(job, targets.size(), [&](uint32_t i) { return profile.pointOf(targets, i); }));
  const Deviations finder(system, tree, deviations);

  std::vector<Range> groups = finder.groups();
  const auto findAll = [&](const TrendPrecision* trend, Portion part) {
    job.progress().confineTo(part);
    job.progress().expectStages(1);
    job.progress().beginStage(groups.size());
    job.forEach(groups.size(), [&](size_t i) {
      if (finder.find(groups[i], trend)) groups[i] = {};
      job.progress().advance(1);
    });
    std::erase_if(groups, [](Range group) { return group.empty(); });
  };
  findAll(nullptr, progress.part(0, 0.6));
  if (groups.empty()) return;

  const Cloud cloud = sites.cloud(job, points);
  Products products({job, script, profile, cloud, nullptr});
  const TrendPrecision trend =
      solveForTrend(system, System(job, profile, sites, points, {-1, -1}), products, progress.part(0.6, 0.8));
  findAll(&trend, progress.part(0.8, 1));
}

}  // namespace fmm::fit
