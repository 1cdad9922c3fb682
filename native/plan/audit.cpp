#include "plan/audit.hpp"

#include <limits>
#include <numeric>

namespace fmm {
namespace {

/// A few dozen probes can underestimate the error, and a hundred targets can be unlucky.
constexpr double typicalWeight = 2.5;
/// An exposed probe stands for one target in a hundred, but the rare worst ones have several times its error.
constexpr double exposedWeight = 0.5;
/// A loud probe stands for itself and a few like it.
constexpr double loudWeight = 3;

double sizeOver(std::span<const Reading> readings, ReadPlanes fast, std::span<const uint32_t> slots) {
  Norm size;
  for (const uint32_t slot : slots) {
    for (const Reading& reading : readings) size.add(reading.at(fast, slot));
  }
  return size.value() / std::sqrt(static_cast<double>(slots.size()));
}

/// The smallest, because a few close pairs can hold most of a field's norm, and a hundred targets can miss them.
double overallSize(const AuditSites& sites, std::span<const Reading> readings, ReadPlanes fast) {
  double overall = std::numeric_limits<double>::infinity();
  for (const auto& hundred : sites.hundreds) overall = std::min(overall, sizeOver(readings, fast, hundred));
  return overall;
}

}  // namespace

AuditSites::AuditSites(const Tree& tree, const PointSet& targets, size_t count)
    : probes(typicalSlots(targets, count / 2, 0)), typicalProbes(probes.size()), slots(targets.slots()) {
  for (const uint32_t slot : exposedSlots(tree, targets, count / 2)) probes.push_back(slot);
  exposedProbes = probes.size() - typicalProbes;
  for (uint64_t salt = 2; salt < 6; ++salt) hundreds.push_back(typicalSlots(targets, 100, salt));
}

void AuditSites::addLoudest(Job& job, const Readout& readout, ReadPlanes fast) {
  constexpr std::array<size_t, 12> ranks{0, 1, 2, 3, 4, 5, 6, 7, 10, 15, 22, 33};
  for (const std::vector<Reading>& readings : readout) {
    if (readings.empty()) continue;
    std::vector<std::pair<double, uint32_t>> loudest;
    double threshold = 5 * overallSize(*this, readings, fast);
    for (uint32_t slot = 0; slot < slots; ++slot) {
      if (slot % (1 << 16) == 0) job.checkpoint();
      double size = 0;
      for (const Reading& reading : readings) size = std::max(size, std::abs(reading.at(fast, slot)));
      if (size <= threshold) continue;
      const std::pair entry{size, slot};
      loudest.insert(std::ranges::upper_bound(loudest, entry, std::greater()), entry);
      if (loudest.size() > ranks.back() + 1) loudest.pop_back();
      if (loudest.size() > ranks.back()) threshold = loudest.back().first;
    }
    for (const size_t rank : ranks) {
      if (rank < loudest.size()) probes.push_back(loudest[rank].second);
    }
  }
}

double Audit::error(const ReadPlanes* magnitudes, double share) const {
  double worst = 0;
  for (const std::vector<Reading>& readings : readout_) {
    if (readings.empty()) continue;
    const double overall = overallSize(sites_, readings, fast_);
    Norm estimate;
    for (size_t probe = 0; probe < sites_.probes.size(); ++probe) {
      const uint32_t slot = sites_.probes[probe];
      const double miss = missAt(readings, fast_, slot, direct_, probe);
      if (miss == 0) continue;
      const bool typical = probe < sites_.typicalProbes, loud = probe >= sites_.typicalProbes + sites_.exposedProbes;
      // In a dense cluster, both the field and its error are far larger than overall.
      std::array<uint32_t, 8> nearby{};
      const size_t count = std::min(nearby.size(), sites_.slots);
      std::iota(nearby.begin(), nearby.end(),
                std::min<size_t>(slot / nearby.size() * nearby.size(), sites_.slots - count));
      double size = loud ? std::hypot(10 * overall, sizeOver(readings, fast_, {&slot, 1}))
                         : std::max(overall, sizeOver(readings, fast_, std::span(nearby).first(count)));
      for (const Reading& reading : readings) {
        const Reading unsignedReading{0, 0, reading.planes, {1, std::abs(reading.signs[1])}};
        if (magnitudes) size = std::max(size, share * unsignedReading.at(*magnitudes, probe));
      }
      const auto peers = static_cast<double>(typical ? sites_.typicalProbes : sites_.exposedProbes);
      if (loud) worst = std::max(worst, loudWeight * miss / size);
      if (!loud) estimate.add((typical ? typicalWeight : exposedWeight) * miss / size / std::sqrt(peers));
    }
    worst = std::isnan(estimate.value()) ? std::numeric_limits<double>::infinity() : std::max(worst, estimate.value());
  }
  return worst;
}

}  // namespace fmm
