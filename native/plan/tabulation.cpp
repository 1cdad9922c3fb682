// Sample sizes and limits are round numbers chosen by judgement: larger ones find narrower spikes, for more calls of
// the caller's function.
#include "plan/tabulation.hpp"

#include <sstream>

#include "accuracy/audit.hpp"

#include "base/error.hpp"
#include "base/sampling.hpp"
#include "pairs/kernel_matrix.hpp"
#include "pairs/radial_fit.hpp"
#include "plan/readout.hpp"

namespace fmm {
namespace {

/// A function that is good to its last bits leaves about this in a slope.
constexpr double roundingFloor = 1e-13;
/// `method: 'direct'` is what users check against, so its table must agree with this many of their pairs, or all.
constexpr size_t pairsOfDirectSum = 1 << 24;
constexpr size_t auditedRows = 16, mostRefits = 3, mostSurprises = 1 << 14;

using Slots = std::span<const uint32_t>;

/// Sources from everywhere, and those that follow each target in the tree's order, which make a narrow kernel's field.
Array<uint32_t> sampleOfSources(Job& job, const Points& points, Slots targets) {
  constexpr size_t spread = 256, neighbours = 16;
  const size_t count = points.sources.slots();
  if (count <= spread + neighbours * targets.size()) return everySlot(job, points.sources);
  Array<uint32_t> sources(job.budget());
  for (size_t j = 0; j < spread; ++j) sources.push_back(sampleIndex(j, spread, count));
  for (const uint32_t target : targets) {
    for (size_t j = 0; j < neighbours; ++j) sources.push_back((target * count / points.targets().slots() + j) % count);
  }
  return sources;
}

/// Notes distances at which the fit is further from `values` than it believes, as in a spike between its samples.
void findSurprises(Job& job, const RadialFunction& fit, std::span<const double> distances,
                   std::span<const double> values, std::vector<double>& surprises) {
  std::vector<std::vector<double>> found(Job::blocksIn(distances.size(), pointsPerTask));
  job.forEachBlock(distances.size(), pointsPerTask, [&](Range block) {
    for (size_t i = block.begin; i < block.end; ++i) {
      if (fit.contradicts(distances[i], values[i])) found[block.begin / pointsPerTask].push_back(distances[i]);
    }
  });
  for (const std::vector<double>& some : found) {
    if (surprises.size() < mostSurprises) surprises.insert(surprises.end(), some.begin(), some.end());
  }
}

/// Its pieces end elsewhere, so that its errors are unrelated to the first one's. The factors are arbitrary.
std::shared_ptr<const RadialFunction> secondFit(Job& job, Script& script, Sampling sampling) {
  if (!sampling.slope) return nullptr;
  sampling.nearest *= 0.71;
  sampling.farthest *= 0.83;
  return std::make_shared<RadialFunction>(job, script, sampling);
}

class TableAudit {
 public:
  TableAudit(Job& job, Script& script, const Options& options, const Points& points)
      : job_(job),
        script_(script),
        options_(options),
        points_(points),
        targets_(typicalSlots(points.targets(), auditedRows, 0)),
        signs_(job.budget(), draws, points.sources.slots()) {}

  /// Adds what the real pairs show that `fit` has missed to the distances that the next fit must agree with.
  void compareWholeRows(const RadialFunction& fit, Sampling& sampling) const {
    const Array<uint32_t> sources = everySlot(job_, points_.sources);
    const size_t rows = std::max(auditedRows, pairsOfDirectSum / sources.size());
    Array<double> values(job_.budget());
    forEachBlockOfDistances(job_, points_, typicalSlots(points_.targets(), std::min<size_t>(rows, 1 << 20), 0), sources,
                            [&](Slots /*sources*/, std::span<const double> distances) {
                              values.resize(distances.size());
                              askScript(job_, script_, sampling.lengthExponent, distances, values);
                              findSurprises(job_, fit, distances, values, sampling.required);
                            });
  }

  /// The error of each field over these sources. It adds surprises as above.
  ByField<double> errorsOf(const std::shared_ptr<const RadialFunction>& fit, const Array<uint32_t>& sources,
                           Sampling& sampling) {
    for (const uint32_t slot : sources) {
      for (size_t draw = 0; draw < draws; ++draw) signs_[draw][slot] = 2 * fixedUniform(slot, draw) - 1;
    }
    const auto second = secondFit(job_, script_, sampling);
    const auto ofFit = [&](std::span<const double> distances, std::span<double> values) {
      std::ranges::transform(distances, values.begin(), [&](double r) { return fit->valueAt(r); });
    };
    const auto ofScript = [&](std::span<const double> distances, std::span<double> values) {
      askScript(job_, script_, sampling.lengthExponent, distances, values);
      findSurprises(job_, *fit, distances, values, sampling.required);
    };
    const Strengths strengths{signs_.view(), options_.quantities(false), draws};
    const Planes result = RadialRows(points_, sources, ofFit, fit).fields(job_, strengths, targets_);
    const Planes truth = RadialRows(points_, sources, ofScript, second).fields(job_, strengths, targets_);

    std::vector<uint32_t> rows(targets_.size());
    std::iota(rows.begin(), rows.end(), 0);
    const AuditSites sites(rows, rows.size());
    ByField<double> errors{};
    for (size_t field = 0; field < errors.size(); ++field) {
      Readout only;
      only[field] = readoutOf(options_, draws)[field];
      const double error = Audit(sites, only, result.view(), truth.view()).error();
      // A gap is reported by the sum that meets it.
      errors[field] = std::isfinite(error) ? error : 0;
    }
    return errors;
  }

  Slots targets() const { return targets_; }

 private:
  /// Of the signs. They are read as the two parts of a complex input.
  static constexpr int draws = 2;

  Job& job_;
  Script& script_;
  const Options& options_;
  const Points& points_;
  std::vector<uint32_t> targets_;
  Planes signs_;
};

void requireWithin(const Options& options, const ByField<double>& noise) {
  for (size_t field = 0; field < noise.size(); ++field) {
    if (noise[field] <= std::max(options.tolerance, roundingFloor)) continue;
    std::ostringstream message;
    message << "The tolerance " << options.tolerance
            << " cannot be met: at these distances, the rounding in kernel.fn leaves its "
            << (field == 0 ? "values" : "slope") << " uncertain by " << noise[field] << ". Use a larger tolerance.";
    throw Error(Failure::accuracy, message.str());
  }
}

}  // namespace

Tabulation tabulate(Job& job, Script& script, const Options& options, const Points& points, Sampling sampling) {
  auto fit = std::make_shared<const RadialFunction>(job, script, sampling);
  ByField<double> noise{};
  if (points.sources.slots() > 0 && points.targets().slots() > 0) {
    TableAudit audit(job, script, options, points);
    for (size_t refits = 0;; ++refits) {
      const size_t known = sampling.required.size();
      if (options.method == Method::direct) audit.compareWholeRows(*fit, sampling);
      noise = audit.errorsOf(fit, sampleOfSources(job, points, audit.targets()), sampling);
      if (sampling.required.size() == known || refits == mostRefits) break;
      fit = std::make_shared<const RadialFunction>(job, script, sampling);
    }
    // A sample can miss the few pairs that make the field.
    if (std::ranges::max(noise) > std::max(options.tolerance, roundingFloor))
      noise = audit.errorsOf(fit, everySlot(job, points.sources), sampling);
  }
  if (options.order == 0) requireWithin(options, noise);
  // The sample can miss the narrow pieces that have most of it.
  if (!sampling.exact) noise[0] = std::max(noise[0], fit->slack());
  return {std::make_shared<RadialTable>(job, *fit, sampling), noise};
}

std::optional<Tabulation> tabulateExactly(Job& job, Script& script, const Options& options, const Points& points,
                                          const RadialTable& loose) {
  Sampling sampling = loose.sampling;
  constexpr size_t count = 512;
  std::vector<double> distances(count), values(count), surprises;
  // Half evenly, and half on ever smaller scales, where a narrow kernel lives.
  for (size_t i = 0; i < count; ++i)
    distances[i] = sampling.farthest / 3 * (i % 2 ? fixedUniform(i, 0) : std::exp2(-16 * fixedUniform(i, 0)));
  askScript(job, script, sampling.lengthExponent, distances, values);
  findSurprises(job, loose.function, distances, values, surprises);
  // A few may be the very kinks that the table was loose about.
  if (surprises.size() > count / 32) return std::nullopt;
  sampling.exact = true;
  try {
    return tabulate(job, script, options, points, sampling);
  } catch (const Error& error) {
    if (error.failure != Failure::accuracy && error.failure != Failure::memoryLimit) throw;
    return std::nullopt;
  }
}

RadialRows untabulated(Job& job, Script& script, const Points& points, const RadialTable& table) {
  const auto ofScript = [&](std::span<const double> distances, std::span<double> values) {
    askScript(job, script, table.sampling.lengthExponent, distances, values);
  };
  return {points, everySlot(job, points.sources), ofScript, secondFit(job, script, table.sampling)};
}

}  // namespace fmm
