// The weights are margins chosen by judgement, and err towards too high an estimate. `npm run calibrate` reports the
// errors that pass. A factor of 10 is √100: it converts between the norm of 100 targets and their root mean square.
#include "accuracy/audit.hpp"

#include <numeric>

#include "base/norm.hpp"
#include "base/precision.hpp"

namespace fmm {
namespace {

/// A few dozen probes can underestimate the error, and a sample of 100 targets can have more than the average.
constexpr double typicalWeight = 2.5;
/// A probe at a box's corner stands for one target in 100, but the rare worst ones have several times its error.
constexpr double exposedWeight = 0.5;
/// A probe with a dominant field, or an outermost one, stands for itself and a few like it.
constexpr double loudWeight = 3;

/// The distance between one target's result and its truth, in one field.
double missAt(std::span<const Reading> readings, ReadPlanes result, size_t slot, ReadPlanes truth, size_t probe) {
  Norm miss;
  for (const Reading& reading : readings) miss.add(reading.at(result, slot) - reading.at(truth, probe));
  return miss.value();
}

double normOver(std::span<const Reading> readings, ReadPlanes truth, size_t probes) {
  Norm size;
  for (size_t probe = 0; probe < probes; ++probe) {
    for (const Reading& reading : readings) size.add(reading.at(truth, probe));
  }
  return size.value();
}

/// Over the slots next to this one. In a dense cluster, both the field and its error are far larger than overall.
double sizeNear(std::span<const Reading> readings, ReadPlanes result, uint32_t slot, size_t slots) {
  std::array<uint32_t, 8> nearby{};
  const size_t count = std::min(nearby.size(), slots);
  std::iota(nearby.begin(), nearby.end(), std::min<size_t>(slot / nearby.size() * nearby.size(), slots - count));
  return sizeOver(readings, result, std::span(nearby).first(count));
}

}  // namespace

double Audit::error(ReadPlanes floors, double share) const {
  double worst = 0;
  for (const std::vector<Reading>& readings : readout_) {
    if (!readings.empty()) worst = std::max(worst, errorOf(readings, floors, share));
  }
  return worst;
}

double Audit::errorOf(std::span<const Reading> readings, ReadPlanes floors, double share) const {
  const auto typicalProbes = std::span(sites_.probes).first(sites_.typicalProbes);
  // Sizes are read off the result, so one that is mostly error would flatter itself.
  const double claimed = sizeOver(readings, result_, typicalProbes) * std::sqrt(typicalProbes.size());
  const double real = normOver(readings, truth_, typicalProbes.size());
  const double deflation = real < claimed / 2 ? std::max(real / claimed, 1e-16) : 1;
  const double overall = sites_.faintestSize(readings, result_);

  Norm estimate;
  double loudest = 0;
  for (size_t probe = 0; probe < sites_.probes.size(); ++probe) {
    const uint32_t slot = sites_.probes[probe];
    const double miss = missAt(readings, result_, slot, truth_, probe);
    if (!std::isfinite(miss)) return infinity;
    if (miss == 0) continue;
    const size_t pooled = sites_.typicalProbes + sites_.exposedProbes;
    const bool typical = probe < sites_.typicalProbes, alone = probe >= pooled,
               loud = probe >= pooled + sites_.sharpProbes;
    double size = deflation * (alone ? std::hypot(10 * overall, sizeOver(readings, result_, {&slot, 1}))
                                     : std::max(overall, sizeNear(readings, result_, slot, sites_.slots)));
    for (const Reading& reading : readings) {
      // A cut-off can leave a result of 0.
      size = std::max(size, std::abs(reading.at(truth_, probe)) / 10);
      if (share > 0) size = std::max(size, share * reading.withoutSigns().at(floors, probe));
    }
    const double relative = miss / std::max(size, 1e-100 * miss);
    const auto peers = static_cast<double>(typical ? sites_.typicalProbes : sites_.exposedProbes);
    if (alone) loudest = std::max(loudest, (loud ? loudWeight : 1) * relative);
    if (!alone) estimate.add((typical ? typicalWeight : exposedWeight) * relative / std::sqrt(peers));
  }
  return std::isnan(estimate.value()) ? infinity : std::max(loudest, estimate.value());
}

ByField<double> relativeErrors(const Readout& readout, ReadPlanes result, std::span<const uint32_t> probes,
                               ReadPlanes truth) {
  ByField<double> errors{};
  for (size_t field = 0; field < readout.size(); ++field) {
    Norm miss;
    for (size_t probe = 0; probe < probes.size(); ++probe)
      miss.add(missAt(readout[field], result, probes[probe], truth, probe));
    if (miss.value() != 0) errors[field] = miss.value() / normOver(readout[field], truth, probes.size());
    if (std::isnan(errors[field])) errors[field] = infinity;
  }
  return errors;
}

double relativeRounding(const Readout& readout, ReadPlanes result, std::span<const uint32_t> probes,
                        ReadPlanes rounding) {
  double worst = 0;
  for (const std::vector<Reading>& readings : readout) {
    Norm miss;
    for (const Reading& reading : readings) {
      for (size_t probe = 0; probe < probes.size(); ++probe) miss.add(reading.withoutSigns().at(rounding, probe));
    }
    if (miss.value() == 0) continue;
    const double size = sizeOver(readings, result, probes) * std::sqrt(probes.size());
    // A result of 0 is off by its whole size at most.
    worst = std::max(worst, size > 0 ? miss.value() / size : 1);
  }
  return worst;
}

}  // namespace fmm
