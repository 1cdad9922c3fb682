#include "methods/audit.hpp"

#include <limits>
#include <numeric>

namespace fmm {
namespace {

/// A few dozen probes can underestimate the error, and a hundred targets can be unlucky.
constexpr double typicalWeight = 2.5;
/// An exposed probe stands for one target in a hundred, but the rare worst ones have several times its error.
constexpr double exposedWeight = 0.5;

}  // namespace

AuditSites::AuditSites(const Tree& tree, const PointSet& targets, size_t count)
    : probes(typicalSlots(targets, count / 2, 0)), typicalProbes(probes.size()), slots(targets.slots()) {
  for (const uint32_t slot : exposedSlots(tree, targets, count / 2)) probes.push_back(slot);
  for (uint64_t salt = 2; salt < 6; ++salt) hundreds.push_back(typicalSlots(targets, 100, salt));
}

double Audit::sizeOver(std::span<const Reading> readings, std::span<const uint32_t> slots) const {
  Norm size;
  for (const uint32_t slot : slots) {
    for (const Reading& reading : readings) size.add(reading.at(fast_, slot));
  }
  return size.value() / std::sqrt(static_cast<double>(slots.size()));
}

double Audit::error(const ReadPlanes* magnitudes, double share) const {
  double worst = 0;
  for (const std::vector<Reading>& readings : readout_) {
    if (readings.empty()) continue;
    // The smallest, because a few close pairs can hold most of a field's norm, and a hundred targets can miss them.
    double overall = std::numeric_limits<double>::infinity();
    for (const auto& hundred : sites_.hundreds) overall = std::min(overall, sizeOver(readings, hundred));

    Norm estimate;
    for (size_t probe = 0; probe < sites_.probes.size(); ++probe) {
      const uint32_t slot = sites_.probes[probe];
      const double miss = missAt(readings, fast_, slot, direct_, probe);
      if (miss == 0) continue;
      // In a dense cluster, both the field and its error are far larger than overall.
      std::array<uint32_t, 8> nearby{};
      const size_t count = std::min(nearby.size(), sites_.slots);
      std::iota(nearby.begin(), nearby.end(),
                std::min<size_t>(slot / nearby.size() * nearby.size(), sites_.slots - count));
      double size = std::max(overall, sizeOver(readings, std::span(nearby).first(count)));
      for (const Reading& reading : readings) {
        const Reading unsignedReading{0, 0, reading.planes, {1, std::abs(reading.signs[1])}};
        if (magnitudes) size = std::max(size, share * unsignedReading.at(*magnitudes, probe));
      }
      const bool typical = probe < sites_.typicalProbes;
      const size_t peers = typical ? sites_.typicalProbes : sites_.probes.size() - sites_.typicalProbes;
      estimate.add((typical ? typicalWeight : exposedWeight) * miss / size / std::sqrt(static_cast<double>(peers)));
    }
    worst = std::isnan(estimate.value()) ? std::numeric_limits<double>::infinity() : std::max(worst, estimate.value());
  }
  return worst;
}

}  // namespace fmm
