// The targets at which a sum is compared with a reference: its probes.
#pragma once

#include "accuracy/reading.hpp"
#include "geometry/tree.hpp"

namespace fmm {

/// The slots of `count` of the caller's targets, spread evenly, or of all if there are no more.
std::vector<uint32_t> typicalSlots(const PointSet& targets, size_t count, uint64_t salt);

/// Where `verify` compares. The count is a round number, well above the 100 for which the tolerance is promised.
inline std::vector<uint32_t> verifiedSlots(const PointSet& targets) { return typicalSlots(targets, 256, 99); }

/// The root mean square of one field over some slots.
double sizeOver(std::span<const Reading> readings, ReadPlanes fields, std::span<const uint32_t> slots);

/// The largest field in the faintest of these samples is exceeded at about a tenth of all targets: ln(24)/32.
inline constexpr size_t faintSamples = 24, faintSampleSize = 32;

struct AuditSites {
  /// Takes these probes for typical, and has no samples of 100. Each is then measured by the field around it.
  AuditSites(std::vector<uint32_t> typical, size_t slots);
  /// The same with such samples.
  AuditSites(std::vector<uint32_t> typical, const PointSet& targets);
  /// Half of the probes are typical. The others lie near the corners of boxes, where expansions converge slowest.
  AuditSites(const Tree& tree, const PointSet& targets, size_t count);

  /// Adds targets that lie nearer to a corner of their leaf than thousands of others. At a high order, one of them can
  /// have enough error to spoil a sample alone. No other probes may have been added before.
  void addSharpest(const Tree& tree, const PointSet& targets, size_t count);

  /// The size of a field over the faintest of the samples. A few close pairs can hold most of a field's norm, and a
  /// sample of 100 targets can miss them.
  double faintestSize(std::span<const Reading> readings, ReadPlanes fields) const;
  /// Whether a few targets hold nearly all of a sample's norm, as when a field dies out around its sources.
  bool isLocal(const Readout& readout, ReadPlanes fields) const;
  /// The samples of a local field differ by orders of magnitude. This takes many smaller samples in their place, of
  /// which the faintest is all but sure to be fainter than any sample of 100.
  void sampleFaintTargets(const PointSet& targets);
  /// Where terms cancel, the error goes with the terms and not with the field, and gathers at the few targets that the
  /// largest boxes serve worst. This adds the outermost targets, and corners of `count` of the largest boxes.
  void addOutposts(const Tree& tree, const PointSet& targets, size_t count);
  /// Adds targets whose field would outweigh the rest of a sample: the largest of all, and of each sample.
  void addLoudest(Job& job, const Readout& readout, ReadPlanes fields);
  /// Several inputs may call for the same added probes.
  void dropRepeats();

  /// The typical probes, then those at corners, then the sharpest, then those with a loud field or at an outpost.
  std::vector<uint32_t> probes;
  size_t typicalProbes, exposedProbes = 0, sharpProbes = 0;
  /// A few samples of 100 targets.
  std::vector<std::vector<uint32_t>> hundreds;
  size_t slots;
};

}  // namespace fmm
