// The targets at which a sum is compared with a reference: its probes.
#pragma once

#include "accuracy/reading.hpp"
#include "geometry/tree.hpp"

namespace fmm {

/// The slots of `count` of the caller's targets, spread evenly, or of all if there are no more.
std::vector<uint32_t> typicalSlots(const PointSet& targets, size_t count, uint64_t salt);

/// Where `verify` compares.
inline std::vector<uint32_t> verifiedSlots(const PointSet& targets) { return typicalSlots(targets, 256, 99); }

/// The root mean square of one field over some slots.
double sizeOver(std::span<const Reading> readings, ReadPlanes fields, std::span<const uint32_t> slots);

/// The loudest target of the faintest of these samples is about a tenth of the way down from the loudest of all.
inline constexpr size_t faintSamples = 24, faintSampleSize = 32;

struct AuditSites {
  /// Takes these probes for typical, and has no hundreds. Each is then measured by the field around it.
  AuditSites(std::vector<uint32_t> typical, size_t slots);
  /// The same with hundreds.
  AuditSites(std::vector<uint32_t> typical, const PointSet& targets);
  /// Half of the probes are typical. The others lie near the corners of boxes, where expansions converge slowest.
  AuditSites(const Tree& tree, const PointSet& targets, size_t count);

  /// The size of a field over the faintest of the hundreds. A few close pairs can hold most of a field's norm, and a
  /// hundred targets can miss them.
  double faintestSize(std::span<const Reading> readings, ReadPlanes fields) const;
  /// Whether a few targets hold nearly all of a hundred's norm, as when a field dies out around its sources.
  bool isLocal(const Readout& readout, ReadPlanes fields) const;
  /// The hundreds of a local field differ by orders of magnitude. This takes many smaller samples in their place, of
  /// which the faintest is all but sure to be fainter than any hundred.
  void sampleFaintTargets(const PointSet& targets);
  /// Where terms cancel, the error goes with the terms and not with the field, and gathers at the few targets that the
  /// largest boxes serve worst. This adds the outermost targets, and corners of `count` of the largest boxes.
  void addOutposts(const Tree& tree, const PointSet& targets, size_t count);
  /// Adds targets whose field would outweigh the rest of a hundred: the loudest of all, and of each hundred.
  void addLoudest(Job& job, const Readout& readout, ReadPlanes fields);
  /// Several inputs may call for the same added probes.
  void dropRepeats();

  /// The typical probes, then the exposed ones, then those that stand for few but themselves.
  std::vector<uint32_t> probes;
  size_t typicalProbes, exposedProbes = 0;
  /// A few samples of a hundred targets.
  std::vector<std::vector<uint32_t>> hundreds;
  size_t slots;
};

}  // namespace fmm
